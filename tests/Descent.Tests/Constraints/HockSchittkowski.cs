using System.Globalization;
using Descent.Formulas;
using Descent.Numerics;

namespace Descent.Tests.Constraints;

/// <summary>A problem of fixtures/constraints/hock-schittkowski.txt. The benchmark reads them with this too.</summary>
internal sealed record HockSchittkowski(int Number, Formula Formula, double[] Start, Bounds Bounds, double Minimum)
{
    // The book prints 7 to 10 digits, of which the last are not always right.
    private const double Tolerance = 1e-6;

    private static readonly string[] Headings = ["problem", "start", "lower", "upper", "minimum"];

    public Settings Settings => new() { Bounds = Bounds, Constraints = Formula.Constraints };

    public static HockSchittkowski[] Read(string path) =>
        [.. File.ReadAllText(path).ReplaceLineEndings("\n").Split("\n\n").Skip(1).Select(Parse)];

    /// <summary>One row as a function of its own.</summary>
    public static ValueAndGradientFunction Row(ConstraintRows rows, int row) => (x, gradient) =>
    {
        double[] values = new double[rows.Count];
        rows.Values(x, values);
        gradient.Clear();
        rows.AddGradients(x, Componentwise.Unit(rows.Count, row), gradient);
        return values[row];
    };

    public IObjective CreateObjective() => Formula.Create(Start.Length);

    /// <summary>Whether a point is feasible, in the book's units, and as low as the book's minimum.</summary>
    public bool IsSolvedBy(double[] x) => IsFeasible(x) && !IsClearlyBelow(Minimum, CreateObjective().Value(x));

    public static bool IsClearlyBelow(double value, double other) =>
        !(other <= value + Tolerance * Math.Max(1, Math.Abs(value)));

    public bool IsFeasible(double[] x, double tolerance = Tolerance) => Formula.Constraints.All(constraint =>
    {
        ConstraintRows rows = constraint.CreateRows(x.Length);
        double[] values = new double[rows.Count];
        rows.Values(x, values);
        return values.Index().All(row => Within(row.Item, rows.Limits(row.Index), tolerance));
    });

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"HS{Number}");

    private static bool Within(double value, Interval limits, double tolerance) =>
        value >= limits.Lower - tolerance && value <= limits.Upper + tolerance;

    private static HockSchittkowski Parse(string paragraph)
    {
        string[] lines = paragraph.Split('\n');
        Dictionary<string, double[]> header = lines
            .Select(line => line.Split(' '))
            .TakeWhile(words => Headings.Contains(words[0]))
            .ToDictionary(words => words[0], words => Array.ConvertAll(words[1..], ParseNumber));
        var bounds = new Bounds(
            header.GetValueOrDefault("lower", [double.NegativeInfinity]),
            header.GetValueOrDefault("upper", [double.PositiveInfinity]));
        Formula formula = Formula.Parse(string.Join('\n', lines[header.Count..]));
        return new HockSchittkowski((int)header["problem"][0], formula, header["start"], bounds, header["minimum"][0]);
    }

    private static double ParseNumber(string text) =>
        double.Parse(text.Replace("inf", "Infinity", StringComparison.Ordinal), CultureInfo.InvariantCulture);
}
