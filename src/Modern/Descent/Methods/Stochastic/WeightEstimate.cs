using Descent.Numerics;

namespace Descent.Stochastic;

/// <summary>The estimate w · v(x) of an objective, with weights fitted to the measured totals.</summary>
internal sealed class WeightEstimate : IObjective
{
    // Least squares costs m² for each measurement. With more terms, the weights are only projected on the latest one.
    private const int MostForLeastSquares = 300;

    // How far from their common first guess the weights are expected to lie, as a multiple of it.
    private const double PriorSpread = 100;

    private readonly IKnownTerms known;
    private readonly double[] terms, row;

    // The triangular factor of the measurements, each row ending in its right side.
    private readonly double[][]? factor;
    private double firstTotal = double.NaN;

    public WeightEstimate(IKnownTerms known, int size)
    {
        int count = known.CountTerms(size);
        if (count < 1)
        {
            throw Refusal.Of(FormattableString.Invariant($"The objective has {count} known terms; it needs at least one."));
        }

        (this.known, terms, row, Weights) = (known, new double[count], new double[count + 1], new double[count]);
        factor = count <= MostForLeastSquares ? [.. terms.Select(_ => new double[count + 1])] : null;
    }

    public double[] Weights { get; }

    /// <summary>How many measurements settle the weights; 0 if no number does.</summary>
    public int MeasurementsNeeded => factor?.Length ?? 0;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        known.WeightedGradient(x, Weights, gradient);
        known.Terms(x, terms);
        return Vectors.Dot(Weights, terms);
    }

    public void Learn(ReadOnlySpan<double> x, double total, double sigma)
    {
        known.Terms(x, terms);
        double norm = Vectors.Norm(terms);
        if (!double.IsFinite(total) || !double.IsNormal(norm))
        {
            return;
        }

        if (double.IsNaN(firstTotal))
        {
            GuessEqualWeights(total);
        }

        if (factor is null)
        {
            Vectors.AddScaled(Weights, (total - Vectors.Dot(Weights, terms)) / norm / norm, terms, row);
        }
        else
        {
            // Far-off totals carry rounding, and perhaps noise, in proportion to their size.
            double error = sigma + 1e-14 * (Math.Abs(total) + norm * Vectors.Norm(Weights)) + 1e-22 * Math.Abs(firstTotal);
            error *= sigma > 0 ? Math.Max(1, Math.Abs(total) / (Math.Abs(firstTotal) + 100 * sigma)) : 1;
            if (!double.IsFinite(norm / error))
            {
                return;
            }

            Vectors.Scale(1 / error, terms, row);
            row[^1] = total / error;
            RotateIn(factor);
        }

        if (double.IsFinite(Vectors.Norm(row.AsSpan(..^1))))
        {
            row.AsSpan(..^1).CopyTo(Weights);
        }
    }

    private void GuessEqualWeights(double total)
    {
        double common = total / terms.Sum(Math.Abs);
        (firstTotal, common) = (total, double.IsNormal(common) ? common : 1);
        Array.Fill(Weights, common);
        for (int j = 0; j < factor?.Length; j++)
        {
            (factor[j][j], factor[j][^1]) = (1 / (PriorSpread * common), 1 / PriorSpread);
        }
    }

    /// <summary>Adds the row to the factor by Givens rotations, and leaves the new weights in it.</summary>
    private void RotateIn(double[][] triangle)
    {
        for (int j = 0; j < triangle.Length; j++)
        {
            double[] pivot = triangle[j];
            double length = double.Hypot(pivot[j], row[j]), cosine = pivot[j] / length, sine = row[j] / length;
            for (int k = j; k < row.Length; k++)
            {
                (pivot[k], row[k]) = (cosine * pivot[k] + sine * row[k], cosine * row[k] - sine * pivot[k]);
            }
        }

        for (int j = triangle.Length - 1; j >= 0; j--)
        {
            row[j] = (triangle[j][^1] - Vectors.Dot(triangle[j].AsSpan((j + 1)..^1), row.AsSpan(j + 1))) / triangle[j][j];
        }
    }
}
