namespace Descent.Judgement;

/// <summary>
/// Looks for the way down from a maximum, a saddle or an inflection, which the gradient does not show. Curvature only
/// says where to look; what counts is a lower value of f.
/// </summary>
internal sealed class SaddleTest(Neighbourhood around, DiagonalCurvature diagonal)
{
    /// <summary>Below this relative curvature, the cubic term may rule.</summary>
    public const double WeakCurvature = 1e-4;

    // So many such directions are walked along, the flattest first.
    private const int MostWalks = 2;

    // A walk begins at this share of the variables, where a cubic or quartic term is well above rounding.
    private const double FirstStride = 1e-3;

    // A probe of length h finds the curvature 3h on x³, so up to ten times that may be no curvature at all.
    private const double CubicCurvature = 30;

    // A Newton step goes a share 1/(p - 1) of the way to the stationary point of x^p, so ten such steps pass it.
    private const double Overshoot = 10;

    /// <summary>Whether some direction or variable has been found with next to no curvature.</summary>
    public bool HasFoundFlatness { get; private set; }

    public void Reset() => HasFoundFlatness = false;

    /// <summary>Returns whether the neighbourhood now has a lower point.</summary>
    public bool FindsWayDown(ConjugateDirections directions)
    {
        // Close to a minimum the Newton step still gains something, and so may any probe.
        around.IgnoreFallsBelow(2 * directions.ReliableGain);
        foreach (ArraySegment<double> direction in directions.FlatterThan(WeakCurvature).Take(MostWalks))
        {
            HasFoundFlatness = true;
            if (FallsEitherWay(direction))
            {
                return true;
            }
        }

        if (StepInFlatVariables() is not { } step)
        {
            return around.HasLowerPoint;
        }

        HasFoundFlatness = true;
        return FallsEitherWay(step);
    }

    /// <summary>Newton's method stops short of an inflection such as that of x³ just as it does of a minimum.</summary>
    public bool FallsBeyond(ReadOnlySpan<double> newtonStep)
    {
        double length = around.RelativeLength(newtonStep);
        return length > 0 && around.FallsAlong(Math.Max(FirstStride / length, Overshoot), newtonStep);
    }

    // Where both ways fall, the variables are more often meant to grow.
    private bool FallsEitherWay(ArraySegment<double> direction)
    {
        double first = Math.CopySign(FirstStride / around.RelativeLength(direction), direction.Sum());
        return around.FallsAlong(first, direction) || around.FallsAlong(-first, direction);
    }

    private double[]? StepInFlatVariables()
    {
        double value = around.Centre.Value;
        double least = CubicCurvature * around.ProbeShare * Math.Max(around.Yardstick.Height(value), Math.Abs(value));
        ReadOnlySpan<double> curvatures = diagonal.Curvatures;
        ReadOnlySpan<double> sizes = around.Sizes();
        double[]? step = null;
        for (int i = 0; i < curvatures.Length; i++)
        {
            double size = sizes[i];
            if (!around.IsHeld(i) && (around.IsRough || curvatures[i] * size * size <= least))
            {
                step ??= new double[curvatures.Length];
                step[i] = Math.CopySign(size, diagonal.Step[i]);
            }
        }

        return step;
    }
}
