using Descent.Engine;

namespace Descent.Linear;

/// <summary>Linear conjugate gradients on one system.</summary>
internal sealed record LinearMethod(LinearSystem System) : Method
{
    // n steps are enough only without rounding.
    internal override long DefaultMaxIterations => 10_000 + 100L * System.RightSide.Length;

    internal override Solver CreateSolver(Run run) => new LinearStepper(run, System);
}
