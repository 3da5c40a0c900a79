using Descent.Numerics;

namespace Descent;

/// <summary>Minimises a function of one variable between two ends, with no start.</summary>
public static class IntervalSearch
{
    /// <summary>
    /// Searches [lower, upper], which replaces the settings' bounds. If they name no method it is <see cref="Brent"/>.
    /// </summary>
    public static Result Minimize(
        IObjective objective,
        double lower,
        double upper,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        settings ??= Settings.Default;
        Method method = settings.Method is Auto ? new Brent() : settings.Method;
        if (method is not IntervalMethod)
        {
            throw Refusal.Of($"{method.GetType().Name} is not a search on an interval.", nameof(settings));
        }

        settings = settings with { Method = method, Bounds = new Bounds(lower, upper) };
        return Minimizer.Minimize(objective, [0], settings, observer, cancellation);
    }

    /// <summary>The same for a function without a derivative. <see cref="Bisection"/> then takes differences.</summary>
    public static Result Minimize(
        Func<double, double> function,
        double lower,
        double upper,
        Settings? settings = null,
        Action<Progress>? observer = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Minimize(new ValueOnlyObjective(x => function(x[0])), lower, upper, settings, observer, cancellation);
    }
}
