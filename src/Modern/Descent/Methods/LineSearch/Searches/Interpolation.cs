namespace Descent;

/// <summary>The curve that a line search fits through the ends of its bracket.</summary>
public enum Interpolation
{
    /// <summary>A cubic through both values and both slopes.</summary>
    Cubic,

    /// <summary>A parabola through both values and the slope at the near end.</summary>
    Quadratic,
}

/// <summary>The minimisers of curves through two points of a line; NaN where a curve has none.</summary>
internal static class Curves
{
    /// <summary>Where rounding hides the difference of the values, only the slopes are used.</summary>
    public static double Minimizer(Interpolation curve, Line line, LinePoint a, LinePoint b) =>
        line.Hides(a, b) ? Secant(a, b) : curve == Interpolation.Cubic ? Cubic(a, b) : Quadratic(a, b);

    public static double Secant(LinePoint a, LinePoint b) =>
        b.Slope > a.Slope ? a.Step + (b.Step - a.Step) * (a.Slope / (a.Slope - b.Slope)) : double.NaN;

    public static double Quadratic(LinePoint a, LinePoint b)
    {
        double width = b.Step - a.Step, bend = (b.Value - a.Value) / width - a.Slope;
        return bend > 0 ? a.Step - width * a.Slope / (2 * bend) : double.NaN;
    }

    // z = 3 (f(a) - f(b)) / (b - a) + f'(a) + f'(b);  w = √(z² - f'(a) f'(b));  α = a + (b - a) (w + z - f'(a)) / (f'(b) - f'(a) + 2w)
    public static double Cubic(LinePoint a, LinePoint b)
    {
        double width = b.Step - a.Step;
        double z = 3 * (a.Value - b.Value) / width + a.Slope + b.Slope;
        double size = Math.Max(Math.Abs(z), Math.Max(Math.Abs(a.Slope), Math.Abs(b.Slope)));
        double w = size * Math.Sqrt(z / size * (z / size) - a.Slope / size * (b.Slope / size));
        return a.Step + width * ((w + z - a.Slope) / (b.Slope - a.Slope + 2 * w));
    }
}
