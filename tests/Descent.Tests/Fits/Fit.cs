using Descent.Formulas;
using static System.FormattableString;

namespace Descent.Tests.Fits;

/// <summary>
/// A model in b1, b2, ... and T, with generated data whose least-squares answer is exactly <paramref name="Answer"/>.
/// </summary>
internal sealed record Fit(
    string Name, string Model, double[] Times, double Noise, double[] Answer, double[][] Starts)
{
    public override string ToString() => Name;

    /// <summary>The sum of squares, written out term by term.</summary>
    public Formula Write(int seed)
    {
        string[] models = [.. Times.Select(ModelAt)];
        double[] exact = new double[models.Length];
        double[][] jacobian = new double[models.Length][];
        for (int row = 0; row < models.Length; row++)
        {
            jacobian[row] = new double[Answer.Length];
            exact[row] = Formula.Parse(models[row]).Create(Answer.Length).Evaluate(Answer, jacobian[row]);
        }

        // Uniform errors, with the standard deviation Noise.
        var random = new Random(seed);
        double[] errors = [.. Times.Select(_ => Noise * Math.Sqrt(12) * (random.NextDouble() - 0.5))];

        // Errors orthogonal to every column of the Jacobian leave the gradient zero at the answer.
        List<double[]> basis = [];
        for (int column = 0; column < Answer.Length; column++)
        {
            basis.Add(Orthogonalize([.. jacobian.Select(row => row[column])], basis));
        }

        errors = Orthogonalize(errors, basis);
        IEnumerable<string> squares =
            models.Select((model, row) => Invariant($"({exact[row] + errors[row]} - ({model}))^2"));
        return Formula.Parse(string.Join(" + ", squares));
    }

    /// <summary>
    /// A start with each value moved by up to 40% of its size, or of its distance from the answer if that is less.
    /// </summary>
    public double[] Perturb(double[] start, Random random)
    {
        double[] moved = new double[start.Length];
        for (int i = 0; i < start.Length; i++)
        {
            double reach = Math.Min(Math.Abs(start[i]), Math.Abs(start[i] - Answer[i]));
            moved[i] = start[i] + reach * 0.8 * (random.NextDouble() - 0.5);
        }

        return moved;
    }

    /// <summary>The correct digits of the worst parameter.</summary>
    public double Digits(double[] x) => -Math.Log10(x.Zip(Answer, (found, right) => Math.Abs(found / right - 1)).Max());

    /// <summary>The model with one row's numbers in place of T and U. U takes four levels in turn.</summary>
    private string ModelAt(double time, int row) => Model
        .Replace("T", Invariant($"({time})"), StringComparison.Ordinal)
        .Replace("U", Invariant($"({180 + row % 4 * 30})"), StringComparison.Ordinal);

    private static double[] Orthogonalize(double[] vector, List<double[]> basis)
    {
        // Gram-Schmidt, twice: the second pass removes the rounding of the first.
        foreach (double[] direction in basis.Concat(basis))
        {
            double share = vector.Zip(direction, (a, b) => a * b).Sum() / direction.Sum(b => b * b);
            vector = [.. vector.Zip(direction, (a, b) => a - share * b)];
        }

        return vector;
    }
}
