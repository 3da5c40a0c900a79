using Descent.Fitting;
using Descent.Numerics;

namespace Benchmarks.Fitting;

/// <summary>A model, and a way to draw its predictors and its true parameters, in the model's order.</summary>
internal sealed record FitFamily(string Name, string Model, Func<Dice, (double[] X, double[] Truth)> Draw)
{
    /// <summary>The largest noise, as a share of the spread of the curve.</summary>
    public double Noise { get; init; } = 0.05;

    public override string ToString() => Name;
}

/// <summary>A family's true curve with normal noise. A second predictor z lies in 0.5 to 5.</summary>
internal sealed class GeneratedFit
{
    public GeneratedFit(FitFamily family, int seed)
    {
        var dice = new Dice(seed, family.Name);
        (double[] x, Truth) = family.Draw(dice);
        Model = FitModel.Parse(family.Model, ["x", "y", "z"]);
        Data = new() { ["x"] = x, ["y"] = x, ["z"] = [.. x.Select(_ => dice.Between(0.5, 5))] };
        double[] curve = Model.Curve.Values([.. Model.Columns.Select(name => Data[name])], x.Length, Truth);
        double mean = curve.Average();
        double noise = family.Noise * dice.Magnitude(0.03, 1) * Math.Sqrt(curve.Average(y => (y - mean) * (y - mean)));
        Data["y"] = [.. curve.Select(y => y + noise * dice.Normal())];
    }

    public FitModel Model { get; }

    public Dictionary<string, double[]> Data { get; }

    public double[] Truth { get; }

    /// <summary>The minimum next to the true parameters, which a fit without a start should match or beat.</summary>
    public FitResult FromTruth() => Fitter.Fit(
        Model,
        Data,
        new FitSettings { Start = Model.Parameters.Zip(Truth).ToDictionary(), Search = FitSearch.Never });

    public bool IsBest(FitResult result) => result.SumOfSquares <= FromTruth().SumOfSquares * (1 + 1e-6);
}

/// <summary>The random choices of one generated fit.</summary>
internal sealed class Dice
{
    private readonly SeededRandom random;

    public Dice(int seed, string family)
    {
        random = new SeededRandom(seed, family.Aggregate(0, (hash, letter) => unchecked(31 * hash + letter)));
        X = Chance(0.5) ? Magnitude(1, 100) : Magnitude(1e-6, 1e6);
        Y = Chance(0.5) ? Magnitude(1, 100) : Magnitude(1e-9, 1e12);
    }

    /// <summary>The scale of the predictor.</summary>
    public double X { get; }

    /// <summary>The scale of the measurements.</summary>
    public double Y { get; }

    /// <summary>A height between a third of the scale and three times it.</summary>
    public double Height => Y * Magnitude(0.3, 3);

    public double Offset => Y * Between(-1, 1);

    public double Sign => Chance(0.5) ? 1 : -1;

    public double Phase => Between(-Math.PI, Math.PI);

    public bool Chance(double probability) => random.NextDouble() < probability;

    public double Normal() => random.NextNormal();

    public double Between(double low, double high) => low + (high - low) * random.NextDouble();

    public double Magnitude(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    public double Place(double low, double high) => X * Between(low, high);

    public double Width(double low, double high) => X * Magnitude(low, high);

    public double Rate(double low, double high) => Magnitude(low, high) / X;

    /// <summary>Each value, changed by up to a tenth.</summary>
    public double[] Near(params double[] values) => [.. values.Select(value => value * Between(0.9, 1.1))];

    /// <summary>From this many rows to five times as many, evenly spaced or at random.</summary>
    public double[] Rows(double from, double to, int least = 20)
    {
        int count = (int)Magnitude(least, 5 * least);
        bool isEven = Chance(0.6);
        double Row(int i) => isEven ? from + (to - from) * i / (count - 1) : Between(from, to);
        return [.. Enumerable.Range(0, count).Select(Row)];
    }

    /// <summary>Rows from 0 to the scale.</summary>
    public double[] Span(int least = 20) => Rows(0, X, least);

    /// <summary>Rows spread over the decades below the scale.</summary>
    public double[] Decades(double count) => [.. Rows(-count, 0).Select(power => X * Math.Pow(10, power))];
}
