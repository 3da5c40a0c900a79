namespace Descent;

/// <summary>The ends of an interval.</summary>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>The distance between the ends.</summary>
    public double Width => Upper - Lower;
}
