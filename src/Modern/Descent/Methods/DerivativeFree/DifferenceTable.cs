using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Values at equal steps along a line, and their differences. Each order removes one more degree of f's trend and
/// leaves its noise: J. Moré and S. Wild, "Estimating computational noise", SIAM J. Sci. Comput. 33 (2011).
/// </summary>
internal sealed class DifferenceTable
{
    private readonly double[] values;

    /// <summary>
    /// Samples beyond a centre, which is itself left out, as a search may have brought it onto a kink.
    /// </summary>
    public DifferenceTable(BlackBox box, double[] centre, double spacing, int count)
    {
        double[] step = box.RandomDirection().Times(box.Sizes(centre)).Times(spacing);
        step = [.. step.Select((move, i) => box.IsInside(i, centre[i] + count * move) ? move : -move)];
        Sample[] samples = box.Sample(Enumerable.Range(1, count).Select(k => centre.Along(step, k)));
        values = [.. samples.Select(sample => sample.Value)];
    }

    /// <summary>Whether most values are equal, so that the spacing is too fine to show anything.</summary>
    public bool IsLevel => values.Where(double.IsFinite).Distinct().Count() <= values.Count(double.IsFinite) / 2;

    /// <summary>
    /// The deviation of noise that would give the differences of this order; NaN if failures leave none.
    /// </summary>
    public double Deviation(int order)
    {
        // Differences of order k multiply the variance of noise by (2k)! / (k!)².
        double amplification = Enumerable.Range(1, order).Aggregate(1.0, (product, k) => product * (4 * k - 2) / k);
        double[] differences = Differences(order);
        return Vectors.Norm(differences) / Math.Sqrt(differences.Length * amplification);
    }

    public int SignChanges(int order)
    {
        int[] signs = [.. Differences(order).Select(Math.Sign)];
        return signs.Zip(signs.Skip(1)).Count(pair => pair.First * pair.Second < 0);
    }

    private double[] Differences(int order)
    {
        double[] column = values;
        for (int k = 0; k < order; k++)
        {
            column = [.. column.Zip(column.Skip(1), (before, after) => after - before)];
        }

        return [.. column.Where(double.IsFinite)];
    }
}
