namespace Descent;

/// <summary>The value and the slope at a step along a line.</summary>
public readonly record struct LinePoint(double Step, double Value, double Slope)
{
    /// <summary>False outside the objective's domain.</summary>
    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Slope);
}
