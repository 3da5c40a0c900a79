using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>
/// The size of each variable, in which steps and tolerances are measured so that its unit does not matter. It is |x|,
/// unless the variable is near zero; then it is how large the variable has been, or what its effect shows it to be.
/// </summary>
internal sealed class Scales
{
    // A variable that has shrunk to this share of its largest value is taken to be going to zero.
    private const double SmallestShare = 1e-12;

    // Growth beyond this is taken for endless, as the engine takes a fall of f.
    private const double EndlessGrowth = 1e40;

    private const double SameOrder = 100;

    private readonly Bounds bounds;

    // The largest |x| that each variable has had.
    private readonly double[] reach;

    // The move in each variable that changes f by about its own size.
    private readonly double[] natural;

    public Scales(double[] start, Bounds bounds)
    {
        this.bounds = bounds;
        reach = Array.ConvertAll(start, Math.Abs);
        First = [.. reach.Select((size, j) => size > 0 ? size : WithoutEvidence(j))];
        natural = [.. start.Select(_ => double.PositiveInfinity)];
    }

    /// <summary>The sizes that the start suggests.</summary>
    public double[] First { get; }

    public double[] At(double[] x)
    {
        double[] scales = new double[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double nearZero = Math.Min(Typical(j), Math.Max(natural[j], Floor(j)));
            scales[j] = Math.Max(Math.Abs(x[j]), nearZero);
        }

        return scales;
    }

    /// <summary>
    /// The scales, with all that are of the same order as their median made equal to it. Such variables are likely to
    /// share a unit, and a method that knows no scales works best if their constraints are weighted alike.
    /// </summary>
    public double[] Coarse(double[] x)
    {
        double[] scales = At(x);
        double median = scales.Order().ElementAt(scales.Length / 2);
        return Array.ConvertAll(scales, scale => Math.Max(scale / median, median / scale) <= SameOrder ? median : scale);
    }

    /// <summary>The largest size that each variable has had or was expected to have.</summary>
    public double[] Typical() => [.. Enumerable.Range(0, First.Length).Select(Typical)];

    /// <summary>The largest factor by which a variable has outgrown its start.</summary>
    public double Growth(double[] x) => Componentwise.LargestRatio(x, First);

    public bool HasRunAway(double[] x) => Growth(x) > EndlessGrowth;

    public void Visit(double[] x)
    {
        for (int j = 0; j < x.Length; j++)
        {
            reach[j] = Math.Max(reach[j], Math.Abs(x[j]));
        }
    }

    /// <summary>Takes note of the move in a variable beyond which f is no longer nearly what it was.</summary>
    public void SetNaturalLength(int variable, double length) =>
        natural[variable] = double.IsNaN(length) ? double.PositiveInfinity : length;

    /// <summary>
    /// Sizes the variables that start at zero by their slopes: the move that changes a function by as much as the other
    /// variables do, or as much as it has to change. The constraints are asked first, as f may hold any constant.
    /// </summary>
    public void InferZeros(Iterate start, ConstraintSet constraints)
    {
        double[] rowSizes = new double[constraints.Count];
        for (int i = 0; i < rowSizes.Length; i++)
        {
            double gap = constraints.Gap(i, start.Rows[i]);
            rowSizes[i] = Math.Max(gap, Componentwise.AbsoluteDot(start.Jacobian[i], start.X));
        }

        double valueSize = Math.Max(Math.Abs(start.Value), Componentwise.AbsoluteDot(start.Gradient, start.X));
        foreach (int j in Enumerable.Range(0, First.Length).Where(j => reach[j] == 0))
        {
            double[] moves = [.. rowSizes.Select((size, i) => size / Math.Abs(start.Jacobian[i][j])).Where(double.IsNormal)];
            double move = moves.Length > 0 ? Math.Exp(moves.Average(Math.Log)) : valueSize / Math.Abs(start.Gradient[j]);
            if (double.IsNormal(move))
            {
                First[j] = Math.Min(move, Width(j));
            }
        }
    }

    private double Typical(int j) => Math.Max(First[j], reach[j]);

    private double Floor(int j) => SmallestShare * (reach[j] > 0 ? Math.Max(reach[j], SmallestShare * First[j]) : First[j]);

    private double Width(int j) => bounds.Upper(j) > bounds.Lower(j) ? bounds.Upper(j) - bounds.Lower(j) : 1;

    // Very wide bounds often stand for none, so they say nothing of a variable's size.
    private double WithoutEvidence(int j) => Math.Min(Width(j), 1);
}
