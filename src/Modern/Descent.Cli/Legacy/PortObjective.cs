using LegacyPort.Running;

namespace Descent.Cli.Legacy;

/// <summary>The port's function as the engine sees it.</summary>
/// <param name="functions">The value and the gradient.</param>
/// <param name="scaling">The second derivatives; without them the engine estimates its own.</param>
internal sealed class PortObjective(IFunctions functions, InverseCurvatures? scaling = null)
    : IObjective, IHessianDiagonal
{
    public Capabilities Capabilities => new() { HessianDiagonal = scaling is null ? null : this };

    // The value comes first, as in the port's line search: an edited gradient may use what it left behind.
    // A component that the gradient skips is zero there, so it is here.
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = Value(x);
        gradient.Clear();
        functions.calculate_gradient(x, gradient);
        return value;
    }

    public double Value(ReadOnlySpan<double> x) => functions.calculate_cost_criterion(x);

    public void HessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        double[] inverses = new double[x.Length];
        scaling!(x.ToArray(), inverses, x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            diagonal[i] = 1 / inverses[i];
        }
    }
}

/// <summary>The other way round: an objective of the engine as the port sees it.</summary>
internal sealed class ObjectiveFunctions(IObjective objective) : IFunctions
{
    public long Evaluations { get; private set; }

    public double calculate_cost_criterion(ReadOnlySpan<double> weight1)
    {
        Evaluations++;
        return objective.Value(weight1);
    }

    public void calculate_gradient(ReadOnlySpan<double> weight1, Span<double> gradient1) =>
        objective.Evaluate(weight1, gradient1);
}
