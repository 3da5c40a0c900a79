namespace Descent;

/// <summary>Searches along -g, as Cauchy did in 1847. Simple, and slow in a narrow valley.</summary>
public sealed record SteepestDescent : LineSearchMethod
{
    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new Steepest();

    private sealed class Steepest : Direction
    {
        public override void Restart(
            ReadOnlySpan<double> gradient,
            ReadOnlySpan<double> scale,
            Span<double> direction) =>
            Downhill(gradient, scale, direction);

        public override void Update(LastStep lastStep, Span<double> direction) =>
            Downhill(lastStep.Gradient, lastStep.Scale, direction);
    }
}
