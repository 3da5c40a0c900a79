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
        "This method sees no further gain, at a point that is not shown to be a minimum. Try the default method.");

    private Sample? answer;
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
                verdict = judge.ExamineNoisy(ref point, noise);
                bool isUnconfirmed = verdict is { Reason: StopReason.Converged or StopReason.PrecisionExhausted }
                    && (noise.Kind == NoiseKind.Random || !WideNewtonTest.ConfirmsMinimum(box, point, noise));
                verdict = isUnconfirmed ? LostInNoise : verdict;
                idleRestarts = 0;
            }

            if (verdict is not null)
            {
                // Under random noise the lowest value is only the luckiest.
                bool isLowestBetter = verdict.Reason == StopReason.Stalled && noise.Kind != NoiseKind.Random;
                answer = isLowestBetter ? null : point;
                gradientNorm = judge.GradientNorm;
                return verdict;
            }
        }

        return Verdicts.NoHeadway;
    }

    public override Estimate Answer(StopReason reason) =>
        answer is null ? Run.Best.Estimate : new Estimate(answer.X, answer.Value, gradientNorm);

    public override Result Complete(Result result) =>
        result with { Message = result.Message + Verdicts.Describe(noise) };
}
