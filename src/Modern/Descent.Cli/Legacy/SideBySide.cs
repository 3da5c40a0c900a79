using Descent.Classic;
using LegacyPort.Running;

namespace Descent.Cli.Legacy;

/// <summary>The first iteration at which two runs differ. A null value belongs to a run that had ended.</summary>
internal sealed record Parting(long Iteration, double? PortValue, double? EngineValue);

/// <summary>The port and the engine on one input, compared bit for bit in point and value at every iteration.</summary>
/// <param name="Port">How the port ended.</param>
/// <param name="Engine">How the engine ended.</param>
/// <param name="Parting">Null if they are identical.</param>
internal sealed record SideBySide(RunResult Port, Result Engine, Parting? Parting)
{
    /// <exception cref="OperationCanceledException">The port's run was interrupted.</exception>
    public static SideBySide Run(OldProblem problem, Fixes fixes, CancellationToken cancellation = default)
    {
        // RPROP's J file has no line for the start, so iterations are compared from the first.
        List<(double Value, ulong Point)> portSteps = [];
        RunResult port = problem.SolveWithPort(
            step =>
            {
                if (step.Iteration > 0)
                {
                    portSteps.Add((step.Criterion, Digest(step.Weight)));
                }
            },
            cancellation);

        Parting? parting = null;
        Result engine = problem.Solve(
            fixes,
            step =>
            {
                if (parting is null && step.Iteration > 0)
                {
                    (double Value, ulong Point)? old = step.Iteration <= portSteps.Count ? portSteps[(int)step.Iteration - 1] : null;
                    parting = old.Equals((step.Value, Digest(step.X))) ? null : new Parting(step.Iteration, old?.Value, step.Value);
                }
            },
            cancellation);
        if (parting is null && engine.Iterations < portSteps.Count)
        {
            parting = new Parting(engine.Iterations + 1, portSteps[(int)engine.Iterations].Value, null);
        }

        return new SideBySide(port, engine, parting);
    }

    // Keeping every point of a long run would not fit in memory. Each round is one-to-one, so no single change can go unseen.
    private static ulong Digest(ReadOnlySpan<double> point)
    {
        ulong digest = 0;
        foreach (double coordinate in point)
        {
            digest = ulong.RotateLeft(digest ^ BitConverter.DoubleToUInt64Bits(double.IsNaN(coordinate) ? double.NaN : coordinate), 29) * 0x9E3779B97F4A7C15;
        }

        return digest;
    }
}
