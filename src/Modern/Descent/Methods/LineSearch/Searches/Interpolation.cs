namespace Descent;

/// <summary>The curve that a line search fits through the ends of its bracket.</summary>
public enum Interpolation
{
    /// <summary>A cubic through both values and both slopes.</summary>
    Cubic,

    /// <summary>A parabola through both values and the slope at the near end.</summary>
    Quadratic,
}
