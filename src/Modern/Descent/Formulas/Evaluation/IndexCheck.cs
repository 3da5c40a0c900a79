using static System.FormattableString;

namespace Descent.Formulas.Evaluation;

/// <summary>
/// Walks a plan for one size to find bad indices and too much work before any run. A fault travels with the value that it spoils,
/// so one that only an empty range would use is no error.
/// </summary>
internal sealed class IndexCheck(string text, Plan plan, int size)
{
    // What entering a loop costs, in operations.
    private const int LoopOverhead = 100;

    private readonly double[] values = plan.CreateSlots(size);
    private readonly Dictionary<int, Fault> faults = [];
    private readonly List<Loop> open = [];
    private double work;

    public void Run()
    {
        Walk(plan.Main);
        if (FaultOf(plan.Result) is { } fault)
        {
            string indices = string.Concat(fault.Indices.Select(index => Invariant($", {index.Name} = {index.Value}")));
            throw FormulaException.At(text, fault.Position, Invariant($"{Invariant(fault.Problem)} (n = {size}{indices})."), fault.Cure);
        }
    }

    // Allows for the rounding in i / 3 * 3.
    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < 1e-6 && Math.Abs(value) < 1e15;

    private Fault? FaultOf(int slot) => faults.Count == 0 ? null : faults.GetValueOrDefault(slot);

    private void Walk(Instruction[] steps)
    {
        foreach (ref readonly Instruction step in steps.AsSpan())
        {
            double a = values[step.A], b = values[step.B];
            Fault? fault = step.Loop is { } loop ? CheckLoop(step, loop, a, b)
                : step.Operation == Operation.Load ? CheckIndex(step, a + b)
                : FaultOf(step.A) ?? FaultOf(step.B);
            if (step is { Loop: null, Operation: not Operation.Load, AVaries: false, BVaries: false })
            {
                values[step.Result] = Arithmetic.Value(step.Operation, a, b);
            }

            if (fault is not null)
            {
                faults[step.Result] = fault;
            }
            else if (faults.Count > 0)
            {
                faults.Remove(step.Result);
            }
        }
    }

    private Fault? CheckIndex(in Instruction step, double index) =>
        Math.Round(index) < 1 ? Describe(step, $"The index {index} is outside 1..{size}", "Indices start at 1; shift the index or the range.")
        : Math.Round(index) > size ? Describe(step, $"The index {index} is outside 1..{size}", "End the range sooner, or use more variables.")
        : !IsWhole(index) ? Describe(step, $"The index {index} is not a whole number", "Round a quotient down as in (i - mod(i, 2))/2.")
        : null;

    private Fault? CheckLoop(in Instruction step, Loop loop, double from, double to)
    {
        (double first, long count) = Loop.Span(from, to);
        work += LoopOverhead + (double)count * (loop.Body.Length + 1);
        if (work > Limits.Work)
        {
            throw FormulaException.At(text, step.Position, Invariant($"One evaluation would take more than the limit of {Limits.Work:N0} operations."), "Shorten the ranges, or use fewer variables.");
        }

        if (!IsWhole(from) || !IsWhole(to))
        {
            return Describe(step, $"The ends of the range {from}..{to} are not whole numbers below 1e15", "Choose a size that divides evenly, or round down as in (n - mod(n, 2))/2.");
        }

        // Where every index moves in step with the range, its two ends tell all.
        long stride = Array.TrueForAll(loop.Body, inner => inner.Loop is null && (inner.Operation != Operation.Load || inner.IsConsecutive)) ? Math.Max(1, count - 1) : 1;
        Fault? fault = null;
        open.Add(loop);
        for (long done = 0; done < count && fault is null; done += stride)
        {
            values[loop.Index] = first + done;
            Walk(loop.Body);
            fault = FaultOf(loop.Term);
        }

        open.RemoveAt(open.Count - 1);
        return fault;
    }

    private Fault Describe(in Instruction step, FormattableString problem, string cure) =>
        new(step.Position, problem, cure, [.. open.Select(loop => (loop.IndexName, values[loop.Index]))]);

    private sealed record Fault(int Position, FormattableString Problem, string Cure, (string Name, double Value)[] Indices);
}
