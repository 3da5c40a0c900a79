using Descent.Formulas.Evaluation;
using Descent.Methods.SmallProblems;
using Descent.Numerics;
using static System.FormattableString;

namespace Descent.Formulas.Objectives;

/// <summary>A formula with a given number of variables.</summary>
internal sealed class FormulaObjective(Plan plan, SquaresForm? form, int size, Func<int, string> variableName)
    : IObjective, IResidualLogger
{
    private readonly ReverseMode sweeps = new(plan, size);
    private WatchTable? logged;
    private Action<double>? addToLog;

    public Capabilities Capabilities => field ??= FindCapabilities();

    public ResidualLog? Residuals { get; set; }

    public static void RequireSize(ReadOnlySpan<double> x, int size)
    {
        if (x.Length != size)
        {
            throw Refusal.Of(Invariant($"The formula was made for {size} variables, not {x.Length}."));
        }
    }

    public double Value(ReadOnlySpan<double> x)
    {
        RequireSize(x, size);
        return sweeps.Value(x);
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        RequireSize(x, size);
        Log(x);
        gradient = gradient[..size];
        gradient.Clear();
        return sweeps.AddGradient(x, gradient);
    }

    private void Log(ReadOnlySpan<double> x)
    {
        Residuals?.Clear();
        if (Residuals is null || form is null)
        {
            return;
        }

        WatchTable table = logged ??= new WatchTable(WatchTable.Count(plan, sweeps));
        table.Rewind();
        sweeps.Value(x, table.Record);
        Array.ForEach(table.Entries, addToLog ??= value => Residuals!.Add(value, 0));
        table.Rewind();
        sweeps.AddGradient(x, [], table.Record);
        for (int i = 0; i < Residuals.Weights.Count; i++)
        {
            Residuals.Weights[i] = table.Entries[i];
        }
    }

    private Capabilities FindCapabilities()
    {
        FormulaSquares? squares = form is null ? null : new FormulaSquares(plan, form, sweeps, size);
        return new Capabilities
        {
            SumOfSquares = squares?.Trend > 0 ? squares : null,
            NegatedSumOfSquares = squares?.Trend < 0 ? squares : null,
            VariableName = variableName,
        };
    }
}
