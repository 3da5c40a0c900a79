using Descent.Classic;
using Descent.Numerics;
using Descent.Problems;
using Descent.Problems.Thesis;
using LegacyPort.Input;
using LegacyPort.Modules;
using LegacyPort.Running;

namespace Descent.Cli.Legacy;

/// <summary>What a dedomena.txt asks for, put to the engine.</summary>
/// <param name="Input">The file's values.</param>
/// <param name="StartPattern">Replaces the old program's start, unless empty.</param>
internal sealed record OldProblem(Dedomena Input, params double[] StartPattern)
{
    private OldSettings Settings => new(Enum.Parse<OldMethod>(Input.Method.ToString()), Input.Tolerance)
    {
        Scaling = Input.Scaling,
        Search = Input.LineSearch switch { LegacyLineSearch.Quadratic => OldSearch.Quadratic, LegacyLineSearch.GoldenSection => OldSearch.GoldenSection, _ => OldSearch.Cubic },
        RestartPeriod = Input.RestartPeriod,
        SearchLimit = Input.LineSearchLimit,
        Sigma = Input.Sigma,
        Tau1 = Input.Tau1,
        GoldenRatio = Input.C,
        SufficientDescent = Input.B,
        LargestStep = Input.LargestStep,
        SmallestStep = Input.SmallestStep,
    };

    public TestProblem Function => Input.Function switch
    {
        LegacyFunction.Rosenbrock => ThesisProblems.Rosenbrock,
        LegacyFunction.Broyden => ThesisProblems.BroydenTridiagonal,
        LegacyFunction.VariablyDimensioned => ThesisProblems.VariablyDimensioned,
        LegacyFunction.Nazareth => ThesisProblems.Nazareth,
        LegacyFunction.Zakharov => ThesisProblems.Zakharov,
        LegacyFunction.Trigonometric => ThesisProblems.Trigonometric,
        _ => ThesisProblems.DixonPrice,
    };

    /// <summary>Reads a file, and refuses what cannot be run with these fixes.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fixes">The corrections that it will be solved with.</param>
    /// <param name="withPort">Whether the port will run it too.</param>
    /// <param name="terminal">Takes the warnings.</param>
    public static OldProblem Read(string path, Fixes fixes, bool withPort, Terminal terminal)
    {
        try
        {
            DedomenaFile file = DedomenaReader.ReadFile(path);
            var problem = new OldProblem(file.Values);
            if (new StepwiseMethod(problem.Settings, fixes).RefusesScaling)
            {
                throw new BadInputException(
                    $"{path} asks for scaling, which the old program gets wrong beyond keeping. Run it with 'neuron' for the old behaviour, or with 'descent run' for correct scaling."
                    + (withPort ? " To compare the two, give --fix scaling --fix restarts --fix directions." : ""));
            }

            if (withPort)
            {
                SizeCheck.Require(file, SizeCheck.MachineMemory);
            }

            MemoryCheck.RequireRun(file.Values.N, FormattableString.Invariant($"{path}: line {file.LineOfN}, n = {file.Values.N}"));
            file.Warnings.ToList().ForEach(warning => terminal.Warn($"{path}: {warning}"));
            if (fixes == Fixes.All)
            {
                problem.Settings.Corrected(warning => terminal.Warn($"{path}: {warning}"));
            }

            return problem;
        }
        catch (InputException unreadable)
        {
            throw new BadInputException($"{path}: {unreadable.Message}");
        }
    }

    public Result Solve(Fixes fixes, Action<Progress>? observer = null, CancellationToken cancellation = default)
    {
        double[] start = InMemoryPort.StartPoint(Input.Function, Input.N);
        new RunOptions { StartPattern = StartPattern }.ApplyStartPattern(start);
        IObjective objective = fixes.HasFlag(Fixes.Objective) ? Function.Create(Input.N) : new PortObjective(InMemoryPort.Objective(Input.Function, Input.N));
        var settings = new Settings { Method = new StepwiseMethod(Settings, fixes), Tolerance = Settings.Tolerance };
        return Minimizer.Minimize(objective, start, settings, observer, cancellation);
    }

    public RunResult SolveWithPort(Action<Iterate>? observer = null, CancellationToken cancellation = default) =>
        InMemoryPort.Run(Input, new RunOptions { StartPattern = StartPattern, Observer = observer, Cancellation = cancellation });

    private sealed class PortObjective(Functions1 functions) : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            functions.calculate_gradient(x, gradient);
            return Value(x);
        }

        public double Value(ReadOnlySpan<double> x) => functions.calculate_cost_criterion(x);
    }
}
