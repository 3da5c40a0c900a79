using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>The formula for β in d = -g + β d₀. Below, y = g - g₀.</summary>
public enum ConjugateFormula
{
    /// <summary>(y - 2 d₀ y·y / d₀·y)·g / d₀·y, bounded below. It gives descent whatever the line search.</summary>
    HagerZhang,

    /// <summary>g·g / g₀·g₀</summary>
    FletcherReeves,

    /// <summary>y·g / g₀·g₀</summary>
    PolakRibiere,

    /// <summary>Polak-Ribière's β, or 0 if that is negative.</summary>
    PolakRibierePlus,

    /// <summary>y·g / d₀·y</summary>
    HestenesStiefel,
}

/// <summary>
/// Nonlinear conjugate gradients, which keep only a few vectors. The formulas are as in W. Hager and H. Zhang, "A
/// survey of nonlinear conjugate gradient methods", Pacific J. Optim. 2, 2006.
/// </summary>
public sealed record ConjugateGradient : LineSearchMethod
{
    /// <summary>The formula for β. The default is Hager and Zhang's.</summary>
    public ConjugateFormula Formula
    {
        get;
        init => field = Require.That(value, Enum.IsDefined(value), "a defined formula");
    }

    /// <inheritdoc/>
    protected internal override Direction CreateDirection(int size) => new Conjugate(Formula, size, Scaling);

    private sealed class Conjugate(ConjugateFormula formula, int size, bool scaled) : Direction
    {
        // η of Hager and Zhang's lower bound on β, at the value that they recommend.
        private const double Eta = 0.01;

        private readonly ArraySegment<double> downhill = Vectors.Allocate(size);
        private readonly ArraySegment<double> change = Vectors.Allocate(size);
        private readonly ArraySegment<double> scaledChange = Vectors.Allocate(scaled ? size : 0);

        // g₀·g₀; with scaling, every product of two gradients has the scale between them.
        private double previousSquare;

        public override void Restart(ReadOnlySpan<double> gradient, ReadOnlySpan<double> scale, Span<double> direction)
        {
            Downhill(gradient, scale, direction);
            previousSquare = -Vectors.Dot(direction, gradient);
        }

        public override void Update(LastStep lastStep, Span<double> direction)
        {
            Downhill(lastStep.Gradient, lastStep.Scale, downhill);
            double square = -Vectors.Dot(downhill, lastStep.Gradient);
            previousSquare = scaled ? previousSquare : lastStep.From.GradientNorm * lastStep.From.GradientNorm;
            double beta = formula == ConjugateFormula.FletcherReeves
                ? square / previousSquare
                : Beta(lastStep, direction);
            Vectors.AddScaled(downhill, beta, direction, direction);
            previousSquare = square;
        }

        private double Beta(LastStep lastStep, ReadOnlySpan<double> direction)
        {
            Vectors.Subtract(lastStep.Gradient, lastStep.PreviousGradient, change);
            double numerator = -Vectors.Dot(change, downhill);
            return formula switch
            {
                ConjugateFormula.PolakRibiere => numerator / previousSquare,
                ConjugateFormula.PolakRibierePlus => Math.Max(0, numerator / previousSquare),
                ConjugateFormula.HestenesStiefel => numerator / Vectors.Dot(direction, change),
                _ => HagerZhangBeta(lastStep, direction, numerator),
            };
        }

        private double HagerZhangBeta(LastStep lastStep, ReadOnlySpan<double> direction, double numerator)
        {
            double changeSquare = Vectors.Dot(change, change);
            if (scaled)
            {
                Downhill(change, lastStep.Scale, scaledChange);
                changeSquare = -Vectors.Dot(change, scaledChange);
            }

            double curvature = Vectors.Dot(direction, change);
            double slope = Vectors.Dot(direction, lastStep.Gradient);
            double beta = (numerator - 2 * changeSquare * (slope / curvature)) / curvature;

            // β ≥ -1 / (|d₀| min(η, |g₀|))
            return Math.Max(beta, -1 / (Vectors.Norm(direction) * Math.Min(Eta, lastStep.From.GradientNorm)));
        }
    }
}
