using GoldenMaster;
using GoldenMaster.Checking;
using GoldenMaster.Recordings;
using GoldenMaster.Running;
using LegacyPort.Input;
using LegacyPort.Runtimes;
using Slips.Making;

namespace Slips.Trying;

/// <summary>The recorded cases, cheapest first.</summary>
internal sealed class GoldenCases
{
    private readonly (Case Case, Trial Trial)[] cases;

    /// <exception cref="InvalidDataException">A case fails without a slip, and would seem to catch all.</exception>
    public GoldenCases(SlippedPort port, string fixtures)
    {
        IEnumerable<(Case Case, Trial Trial)> all =
        [
            .. Prepare(port, Path.Combine(fixtures, "golden"), CRuntime.Reference),
            .. Prepare(port, Path.Combine(fixtures, "golden-windows-xp"), CRuntime.WindowsXp),
        ];
        cases = [.. all.OrderBy(each => each.Trial.Steps + each.Trial.Bytes)];
    }

    /// <summary>The first case whose check by the harness fails with the slip; null if there is none.</summary>
    public Case? ThatCatches(Slip slip)
    {
        foreach ((Case @case, Trial trial) in cases)
        {
            if (trial.Shows(slip) && new Checker(trial.AsProgram(slip)).Check(@case).Finding == Finding.Different)
            {
                return @case;
            }
        }

        return null;
    }

    private static IEnumerable<(Case, Trial)> Prepare(SlippedPort port, string folder, CRuntime runtime)
    {
        foreach (Case @case in Case.In(folder))
        {
            Dedomena input = DedomenaReader.ReadFile(@case.InputPath).Values;
            bool isEndless = Recording.Load(@case).Ending == Ending.Stopped;
            var trial = new Trial(port, input, runtime, isEndless, long.MaxValue);
            Verdict verdict = new Checker(trial.AsProgram(slip: null)).Check(@case);
            if (verdict.Finding != Finding.Match)
            {
                throw new InvalidDataException($"{@case.Folder} fails without any slip: {verdict.Reason}");
            }

            yield return (@case, trial);
        }
    }
}
