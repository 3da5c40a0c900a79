using System.Buffers;
using System.Text;
using System.Text.Json;
using static System.FormattableString;

namespace Descent.Cli.Output;

/// <summary>Prints a result as one JSON object or as a short summary.</summary>
internal static class ResultOutput
{
    private const int MostNamedValues = 100, MostListedValues = 10;

    /// <returns>The exit code.</returns>
    public static int Print(TextWriter output, Result result, IReadOnlyList<string>? variables, bool asJson)
    {
        output.WriteLine(asJson ? Json(result, variables) : string.Join(Environment.NewLine, Summary(result, variables)));
        return ExitCode.Of(result);
    }

    private static IEnumerable<string> Summary(Result result, IReadOnlyList<string>? variables)
    {
        static string Line(string label, FormattableString value) => $"{label,-14} {Invariant(value)}";
        yield return $"{(result.Converged ? "Converged" : $"Stopped short ({result.Status.Hyphenated()})")}. {result.Message}";
        yield return Line("f", $"{result.Value:G12}");
        if (variables is { Count: <= MostNamedValues } && (variables.Count <= MostListedValues || !variables[0].Contains('[')))
        {
            for (int i = 0; i < variables.Count; i++)
            {
                yield return Invariant($"  {variables[i]} = {result.X[i]:G10}");
            }
        }
        else
        {
            yield return Line("x", $"{Abridged(result.X)}");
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

    private static string Abridged(double[] values) =>
        string.Join(", ", values.Take(MostListedValues).Select(value => Invariant($"{value:G10}")))
        + (values.Length > MostListedValues ? Invariant($", ... ({values.Length} values; --json has them all)") : "");

    private static string Json(Result result, IReadOnlyList<string>? variables)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("status", result.Status.Hyphenated());
            json.WriteBoolean("converged", result.Converged);
            json.WriteString("message", result.Message);
            json.WriteReal("f", result.Value);
            json.WriteList("x", result.X, json.WriteRealValue);
            json.WriteList("variables", variables, json.WriteStringValue);
            json.WriteList<double>("interval", result.Interval is { } interval ? [interval.Lower, interval.Upper] : null, json.WriteRealValue);
            json.WriteList("weights", result.Weights, json.WriteRealValue);
            json.WriteReal("gradientNorm", result.GradientNorm);
            json.WriteNumber("iterations", result.Iterations);
            json.WriteNumber("evaluations", result.Evaluations);
            json.WriteNumber("seconds", result.Elapsed.TotalSeconds);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteList<T>(this Utf8JsonWriter json, string name, IReadOnlyList<T>? items, Action<T> writeItem)
    {
        if (items is not null)
        {
            json.WriteStartArray(name);
            foreach (T item in items)
            {
                writeItem(item);
            }

            json.WriteEndArray();
        }
    }

    private static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteRealValue(value);
    }

    // JSON has no NaN or infinity.
    private static void WriteRealValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
