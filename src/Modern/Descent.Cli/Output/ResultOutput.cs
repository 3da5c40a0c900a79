using static System.FormattableString;
using static Descent.Cli.Output.SummaryText;

namespace Descent.Cli.Output;

/// <summary>What every run reports.</summary>
/// <param name="result">How it ended.</param>
/// <param name="variables">The names of the variables, if they have any.</param>
internal sealed class ResultOutput(Result result, IReadOnlyList<string>? variables) : IResultSection
{
    private const int MostNamedValues = 100;

    public IEnumerable<string> Summary()
    {
        string verdict = result.Converged ? "Converged" : $"Stopped short ({result.Status.Hyphenated()})";
        yield return $"{verdict}. {result.Message}";
        yield return Line("f", $"{result.Value:G12}");
        foreach (string line in Point())
        {
            yield return line;
        }

        if (result.Interval is { } interval)
        {
            yield return Line("interval", $"[{interval.Lower:G12}, {interval.Upper:G12}]");
        }

        if (result.Weights is { } weights)
        {
            yield return Line("weights", $"{Abridged(weights)}");
        }

        if (!double.IsNaN(result.GradientNorm))
        {
            yield return Line("gradient norm", $"{result.GradientNorm:G3}");
        }

        yield return Line("iterations", $"{result.Iterations}");
        yield return Line("evaluations", $"{result.Evaluations}");
        yield return Line("seconds", $"{result.Elapsed.TotalSeconds:F6}");
    }

    public void AddTo(JsonObject json)
    {
        json.Add("status", result.Status.Hyphenated());
        json.Add("converged", result.Converged);
        json.Add("message", result.Message);
        json.Add("f", result.Value);
        json.Add("x", result.X);
        json.Add("variables", variables);
        if (result.Interval is { } interval)
        {
            json.Add("interval", [interval.Lower, interval.Upper]);
        }

        json.Add("weights", result.Weights);
        json.Add("gradientNorm", result.GradientNorm);
        json.Add("iterations", result.Iterations);
        json.Add("evaluations", result.Evaluations);
        json.Add("seconds", result.Elapsed.TotalSeconds);
    }

    // Names that the user chose get a line each. A long run of x[1], x[2] and so on is only a list.
    private IEnumerable<string> Point()
    {
        bool isIndexed = variables is [var first, ..] && first.Contains('[');
        if (variables is null || variables.Count > (isIndexed ? MostListedValues : MostNamedValues))
        {
            return [Line("x", $"{Abridged(result.X)}")];
        }

        return variables.Select((name, i) => Invariant($"  {name} = {result.X[i]:G10}"));
    }
}
