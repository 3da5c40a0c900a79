using System.CommandLine;
using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Globalization;
using GoldenMaster.Checking;
using GoldenMaster.Recordings;
using GoldenMaster.Running;

namespace GoldenMaster;

/// <summary>The command line.</summary>
internal sealed class HarnessCommand(Report report, CancellationToken interruption)
{
    private const int AllIsWell = 0;
    private const int FoundADifference = 1;
    private const int CouldNotDoItsWork = 2;
    private const int Interrupted = 130;

    private readonly Argument<string> executable = new("executable")
    {
        Description = "The program to run in a copy of each case.",
    };

    private readonly Argument<string> casesFolder = new("cases")
    {
        Description = "A folder with one folder a case, each holding a dedomena.txt.",
    };

    private readonly Argument<string[]> programArguments = new("arguments")
    {
        Description = "After --: arguments for the program. It runs in a scratch folder, so give whole paths.",
    };

    private readonly Option<string[]> caseNames = new("--case")
    {
        Description = "Only the case of this name, which may hold * and ?. Can be repeated.",
        HelpName = "NAME",
    };

    private readonly Option<bool> anyExitCode = new("--any-exit-code")
    {
        Description = "Count a run that comes to its end as finished, whatever its exit code.",
    };

    private readonly Option<bool> force = new("--force")
    {
        Description = "Replace a recording even by a run that ends worse.",
    };

    private readonly Option<string> keepActual = PathOption(
        "--keep-actual", "FOLDER", "Keep the output of each case that differs in this folder.");

    private readonly Option<string> junit = PathOption("--junit", "FILE", "Also write the results as JUnit XML.");

    private readonly Option<double> timeout = NumberOption(
        "--timeout", Executable.DefaultSeconds, "Seconds after which a run is stopped.");

    private readonly Option<double> megabytes = NumberOption(
        "--max-megabytes", Executable.DefaultMegabytes, "Output after which a run is stopped.");

    private readonly Option<double> tolerance = NumberOption(
        "--tolerance", 0, "Accept numbers that differ by this much, relative to the larger of 1 and the recorded one.");

    /// <returns>The exit code.</returns>
    public static int Run(
        string[] arguments, TextWriter output, TextWriter error, CancellationToken interruption = default)
    {
        var report = new Report(output, error);
        ParseResult parsed = new HarnessCommand(report, interruption).Define(arguments).Parse(arguments);
        var streams = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
        };
        try
        {
            int code = parsed.Invoke(streams);
            return parsed.Errors.Count > 0 ? CouldNotDoItsWork : code;
        }
        catch (OperationCanceledException)
        {
            report.Problem("interrupted");
            return Interrupted;
        }
        catch (Exception failure)
            when (failure is IOException or InvalidDataException or UnauthorizedAccessException or Win32Exception)
        {
            report.Problem($"error: {failure.Message}");
            return CouldNotDoItsWork;
        }
    }

    private static Option<string> PathOption(string name, string kind, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = kind };
        option.Validators.Add(RefuseEmpty);
        return option;
    }

    private static void RefuseEmpty(SymbolResult parsed)
    {
        if (parsed.Tokens.Any(token => string.IsNullOrWhiteSpace(token.Value)))
        {
            parsed.AddError("A path is empty.");
        }
    }

    private static Option<double> NumberOption(string name, double fallback, string description) => new(name)
    {
        Description = description,
        DefaultValueFactory = _ => fallback,
        CustomParser = parsed =>
        {
            string text = parsed.Tokens[0].Value;
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (!isNumber || !double.IsFinite(value) || value < 0)
            {
                parsed.AddError($"{name} takes a number from 0, written with a decimal point.");
            }

            return value;
        },
    };

    private RootCommand Define(string[] arguments)
    {
        // A mistyped option of ours must not reach the program as an argument.
        int afterTheDashes = arguments.SkipWhile(argument => argument != "--").Skip(1).Count();
        programArguments.Validators.Add(parsed =>
        {
            if (parsed.Tokens.Count > afterTheDashes)
            {
                parsed.AddError($"'{parsed.Tokens[0].Value}' is unknown. The program's own arguments go after --.");
            }
        });
        executable.Validators.Add(RefuseEmpty);

        var record = new Command("record", "Record what the executable writes, replacing earlier recordings.")
        {
            executable, casesFolder, programArguments, caseNames, timeout, megabytes, anyExitCode, force,
        };
        var check = new Command("check", "Compare what the executable writes with the recordings.")
        {
            executable, casesFolder, programArguments, caseNames, timeout, megabytes, anyExitCode,
            tolerance, keepActual, junit,
        };
        record.SetAction(Record);
        check.SetAction(Check);
        return new RootCommand("Golden-master harness for neuron.") { record, check };
    }

    private int Record(ParseResult parsed)
    {
        var recorder = new Recorder(ProgramOf(parsed).Run, report, parsed.GetValue(force));
        return recorder.Record(CasesOf(parsed)) ? AllIsWell : CouldNotDoItsWork;
    }

    private int Check(ParseResult parsed)
    {
        JUnitReport? xml = parsed.GetValue(junit) is { } file ? new JUnitReport(file) : null;
        Case[] cases = CasesOf(parsed);
        Executable program = ProgramOf(parsed);
        var checker = new Checker(program.Run)
        {
            Tolerance = parsed.GetValue(tolerance),
            Kept = parsed.GetValue(keepActual) is { } folder ? new KeptOutput(folder, cases) : null,
            UnderTheOldRuntime = (program with { Runtime = OldRuntime.Name }).Run,
        };
        List<Verdict> verdicts = checker.Check(cases, report);
        xml?.Write(new DirectoryInfo(parsed.GetRequiredValue(casesFolder)).Name, verdicts);

        HashSet<Finding> findings = [.. verdicts.Select(verdict => verdict.Finding)];
        if (findings.Contains(Finding.Error) || findings.SetEquals([Finding.Skipped]))
        {
            return CouldNotDoItsWork;
        }

        return findings.Contains(Finding.Different) ? FoundADifference : AllIsWell;
    }

    private Case[] CasesOf(ParseResult parsed) =>
        Case.In(parsed.GetRequiredValue(casesFolder), parsed.GetValue(caseNames) ?? []);

    private Executable ProgramOf(ParseResult parsed) =>
        new(parsed.GetRequiredValue(executable), parsed.GetValue(programArguments) ?? [])
        {
            Seconds = parsed.GetValue(timeout),
            Megabytes = parsed.GetValue(megabytes),
            AnyExitCode = parsed.GetValue(anyExitCode),
            Interruption = interruption,
        };
}
