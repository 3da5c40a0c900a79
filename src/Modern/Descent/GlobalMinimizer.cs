namespace Descent;

/// <summary>
/// A <see cref="GlobalSearch"/> without a start. For an observer, cancellation or asynchronous values, give that method
/// and <see cref="GlobalSearch.Centre"/> to <see cref="Minimizer"/>.
/// </summary>
public static class GlobalMinimizer
{
    /// <summary>Searches a box for the lowest minimum of an objective.</summary>
    /// <param name="objective">The function and its gradient.</param>
    /// <param name="variables">The number of variables.</param>
    /// <param name="settings">
    /// The box, which must be finite, and the limits. A <see cref="GlobalSearch"/> as the method gives the seed; any
    /// other method makes the local searches.
    /// </param>
    /// <exception cref="ArgumentException">There is no finite box, or the arguments do not fit together.</exception>
    public static Result Minimize(IObjective objective, int variables, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        double[] centre = GlobalSearch.Centre(settings.Bounds, variables);
        GlobalSearch search = settings.Method as GlobalSearch ?? new GlobalSearch { Local = settings.Method };
        return Minimizer.Minimize(objective, centre, settings with { Method = search });
    }

    /// <summary>Searches a box for the lowest minimum of a function that fills its own gradient.</summary>
    public static Result Minimize(ValueAndGradientFunction function, int variables, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Minimize(new FunctionObjective(function), variables, settings);
    }

    /// <summary>Searches a box for the lowest minimum of a function without a gradient.</summary>
    public static Result Minimize(ValueFunction function, int variables, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Minimize(new ValueOnlyObjective(function), variables, settings);
    }
}
