using System.CommandLine;
using System.ComponentModel;
using System.Globalization;

namespace GoldenMaster;

/// <summary>The command line. Exit codes: 0 all is well, 1 a difference, 2 the harness could not do its work.</summary>
internal static class HarnessCommand
{
    public static int Run(string[] arguments, TextWriter output, TextWriter error)
    {
        var executable = new Argument<string>("executable") { Description = "The program to run in a copy of each case." };
        var cases = new Argument<string>("cases") { Description = "A folder with one folder a case, each holding a dedomena.txt." };
        Option<double> timeout = Number("--timeout", 20, "Seconds after which a run is stopped.");
        Option<double> megabytes = Number("--max-megabytes", 200, "Output after which a run is stopped.");
        Option<double> tolerance = Number("--tolerance", 0, "Accept numbers that differ by this much, relative to the larger of 1 and the recorded one.");
        var record = new Command("record", "Record what the executable writes, replacing earlier recordings.") { executable, cases, timeout, megabytes };
        var check = new Command("check", "Compare what the executable writes with the recordings.") { executable, cases, timeout, megabytes, tolerance };

        Harness Create(ParseResult parsed) => new(
            new ProcessRunner(parsed.GetRequiredValue(executable), parsed.GetValue(timeout), parsed.GetValue(megabytes)).Run, output);
        record.SetAction(parsed => Create(parsed).Record(parsed.GetRequiredValue(cases)));
        check.SetAction(parsed => Create(parsed).Check(parsed.GetRequiredValue(cases), parsed.GetValue(tolerance)) ? 0 : 1);

        ParseResult result = new RootCommand("Golden-master harness for neuron.") { record, check }.Parse(arguments);
        try
        {
            int code = result.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
            return result.Errors.Count > 0 ? 2 : code;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or UnauthorizedAccessException or Win32Exception)
        {
            error.WriteLine($"error: {failure.Message}");
            return 2;
        }
    }

    private static Option<double> Number(string name, double fallback, string description) => new(name)
    {
        Description = description,
        DefaultValueFactory = _ => fallback,
        CustomParser = parsed =>
        {
            if (!double.TryParse(parsed.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value) || value < 0)
            {
                parsed.AddError($"{name} takes a number from 0, written with a decimal point.");
            }

            return value;
        },
    };
}
