using Descent.Engine;
using Descent.Numerics;
using static System.FormattableString;

namespace Descent;

/// <summary>A comparison of an objective's gradient with finite differences of its values, at one point.</summary>
public sealed class GradientCheck
{
    private const double Tolerance = 1e-5;

    private GradientCheck(double[] gradient, double[] estimate, double resolution)
    {
        (Gradient, Estimate) = (gradient, estimate);

        // A derivative near zero is judged against the others, and against what the differences can resolve.
        double floor = Math.Max(1e-6 * Vectors.Norm(estimate), resolution / Tolerance) + double.Epsilon;
        for (int i = 0; i < gradient.Length; i++)
        {
            double error = Math.Abs(gradient[i] - estimate[i]) / (Math.Max(Math.Abs(gradient[i]), Math.Abs(estimate[i])) + floor);
            error = double.IsNaN(error) ? double.PositiveInfinity : error;
            (WorstVariable, WorstError) = error > WorstError ? (i, error) : (WorstVariable, WorstError);
        }
    }

    /// <summary>Whether every derivative agrees to about five digits.</summary>
    public bool Passed => WorstError <= Tolerance;

    /// <summary>The variable, counted from 0, whose derivative agrees least.</summary>
    public int WorstVariable { get; }

    /// <summary>Its relative error.</summary>
    public double WorstError { get; }

    /// <summary>The gradient that the objective gave.</summary>
    public IReadOnlyList<double> Gradient { get; }

    /// <summary>The gradient from differences.</summary>
    public IReadOnlyList<double> Estimate { get; }

    /// <summary>Checks an objective at a point, which is first moved inside the bounds.</summary>
    public static GradientCheck At(IObjective objective, ReadOnlySpan<double> x, Bounds? bounds = null)
    {
        ArgumentNullException.ThrowIfNull(objective);
        using Run run = new Settings { Bounds = bounds }.CreateRun(objective, x);
        double[] gradient = new double[run.Size], estimate = new double[run.Size];
        double value = run.ValueAndGradient(run.Start, gradient);
        var differences = new FiniteDifferences(run.Value, run.Bounds, run.Start, tolerance: double.PositiveInfinity);
        differences.Estimate(run.Start, value, estimate);
        for (int i = 0; i < run.Size; i++)
        {
            // A fixed variable leaves no room for a difference.
            estimate[i] = run.Bounds.Lower(i) == run.Bounds.Upper(i) ? gradient[i] : estimate[i];
        }

        return new GradientCheck(gradient, estimate, 100 * differences.Uncertainty + 1e-9 * differences.Bend);
    }

    /// <summary>Checks a function that fills its own gradient.</summary>
    public static GradientCheck At(ValueAndGradientFunction function, ReadOnlySpan<double> x, Bounds? bounds = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return At(new FunctionObjective(function), x, bounds);
    }

    /// <summary>The verdict in words.</summary>
    public override string ToString() => Passed
        ? Invariant($"The gradient agrees with finite differences; the largest relative error is {WorstError:G2}.")
        : Invariant($"gradient[{WorstVariable}] is {Gradient[WorstVariable]:G8}, but finite differences give {Estimate[WorstVariable]:G8}.");
}
