using Descent.Engine;

namespace Descent.Methods.DerivativeFree;

/// <summary>Descends from a centre, with a first step in each variable, to the given share of each variable.</summary>
internal delegate Sample LocalDescent(BlackBox box, Sample centre, double[] steps, double finalResolution);

/// <summary>
/// Runs one method to its end, has that end judged, and starts it afresh from there if it is no minimum.
/// </summary>
internal sealed class RestartingSolver(Run run, double? firstStep, LocalDescent descend) : Solver(run)
{
    // Near a smooth minimum, values cannot tell apart points closer than the square root of the precision.
    private const double FinalResolution = 1e-9;

    // The run ends after so many restarts in a row that gain next to nothing, or so many in all.
    private const int MostIdleRestarts = 2;
    private const int MostRestarts = 30;

    private static readonly Stop LostInNoise = new(
        StopReason.Stalled,
        "This method cannot tell a minimum from a lucky value; the default method can.");

    private Sample? minimum;
    private double gradientNorm;
    private NoiseLevel? noise;

    public override Stop Solve()
    {
        var box = new BlackBox(Run);
        if (box.Begin() is { } nothingToSearch)
        {
            return nothingToSearch;
        }

        var judge = new ValueJudge(box);
        Sample point = box.Start;
        int idleRestarts = 0;
        for (int restart = 0; restart <= MostRestarts && idleRestarts <= MostIdleRestarts; restart++)
        {
            double before = point.Value;
            double[] steps = box.RestartSteps(point.X, restart);
            if (restart == 0 && firstStep is { } given)
            {
                Array.ForEach(box.Free, i => steps[i] = given);
            }

            point = descend(box, point, steps, FinalResolution);
            noise = NoiseMeter.Measure(box, ref point);
            Stop? verdict = noise.Kind == NoiseKind.None ? judge.Examine(ref point, noise) : null;
            bool hasGained = before - point.Value > noise.Clear + box.Negligible(point.Value);
            idleRestarts = hasGained ? 0 : idleRestarts + 1;
            if (noise.Kind != NoiseKind.None && idleRestarts > MostIdleRestarts)
            {
                verdict = noise.Kind == NoiseKind.Rounded ? judge.ExamineNoisy(ref point, noise) : LostInNoise;
                idleRestarts = 0;
            }

            if (verdict is not null)
            {
                minimum = verdict.Reason == StopReason.Stalled ? null : point;
                gradientNorm = judge.GradientNorm;
                return verdict;
            }
        }

        return Verdicts.NoHeadway;
    }

    public override Estimate Answer(StopReason reason) =>
        minimum is null ? Run.Best.Estimate : new Estimate(minimum.X, minimum.Value, gradientNorm);

    public override Result Complete(Result result) =>
        result with { Message = result.Message + Verdicts.Describe(noise) };
}
