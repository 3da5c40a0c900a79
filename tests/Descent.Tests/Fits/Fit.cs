using Descent.Formulas;
using static System.FormattableString;

namespace Descent.Tests.Fits;

/// <summary>A model in b1, b2, ... and T, with generated data whose least-squares answer is exactly <paramref name="Answer"/>.</summary>
internal sealed record Fit(string Name, string Model, double[] Times, double Noise, double[] Answer, params double[][] Starts)
{
    public override string ToString() => Name;

    /// <summary>The sum of squares, written out term by term.</summary>
    public Formula Write(int seed)
    {
        string[] models = [.. Times.Select((t, k) => Model.Replace("T", Invariant($"({t})"), StringComparison.Ordinal).Replace("U", Invariant($"({180 + k % 4 * 30})"), StringComparison.Ordinal))];
        double[][] slopes = [.. models.Select(_ => new double[Answer.Length])];
        double[] exact = [.. models.Select((model, k) => Formula.Parse(model).Create(Answer.Length).Evaluate(Answer, slopes[k]))];
        var random = new Random(seed);
        double[] errors = [.. Times.Select(_ => Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5))];

        // Errors orthogonal to every column of the Jacobian leave the gradient zero at the answer.
        List<double[]> basis = [];
        for (int i = 0; i < Answer.Length; i++)
        {
            basis.Add(Without(basis, [.. slopes.Select(row => row[i])]));
        }

        errors = Without(basis, errors);
        return Formula.Parse(string.Join(" + ", models.Select((model, k) => Invariant($"({exact[k] + errors[k]} - ({model}))^2"))));
    }

    /// <summary>A start with each value moved by up to 40% of its size, or of its distance from the answer if that is less.</summary>
    public double[] Perturb(double[] start, Random random) =>
        [.. start.Zip(Answer, (value, right) => value + Math.Min(Math.Abs(value), Math.Abs(value - right)) * 0.8 * (random.NextDouble() - 0.5))];

    /// <summary>The correct digits of the worst parameter.</summary>
    public double Digits(double[] x) => -Math.Log10(x.Zip(Answer, (found, right) => Math.Abs(found / right - 1)).Max());

    private static double[] Without(List<double[]> basis, double[] vector)
    {
        // The second pass removes the rounding of the first.
        foreach (double[] direction in basis.Concat(basis))
        {
            double share = vector.Zip(direction, (a, b) => a * b).Sum() / direction.Sum(b => b * b);
            vector = [.. vector.Zip(direction, (a, b) => a - share * b)];
        }

        return vector;
    }
}
