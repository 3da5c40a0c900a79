using Descent.Numerics;
using Descent.Numerics.Quadratic;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>
/// A basis Z of the directions that keep to the strongly active constraints, by variable reduction (Gill, Murray and
/// Wright, Practical Optimization, 5.1.3). Each vector moves one free variable, and the dependent ones as they must. An
/// orthogonal basis would mix the variables, and rounding would then hide one whose effect is small.
/// </summary>
internal sealed class TangentSpace
{
    // A normal that elimination reduces to this share of itself depends on the others. To err that way is safe.
    private const double DependentShare = 1e-7;

    // A variable on a bound can move one way only, so it is made a dependent one only if no other will do.
    private const double PivotWeightOnBound = 1e-3;

    public TangentSpace(ActiveSet active)
    {
        double[] scales = active.Scales;
        List<double[]> remaining = [.. active.Strong.Select(cone => Normalised(cone, scales))];
        double[] weights = Array.ConvertAll(active.Bounds, bound => ActiveSet.IsActive(bound) ? PivotWeightOnBound : 1);
        Dictionary<int, double[]> solvedFor = [];
        while (Pivot(remaining, weights) is var (row, variable))
        {
            remaining.Remove(row);
            double[] pivotRow = Componentwise.Times(1 / row[variable], row);
            foreach (double[] other in remaining.Concat(solvedFor.Values))
            {
                Vectors.AddScaled(other, -other[variable], pivotRow, other);
                other[variable] = 0;
            }

            solvedFor[variable] = pivotRow;
        }

        FreeVariables = [.. Enumerable.Range(0, scales.Length).Where(j => !solvedFor.ContainsKey(j))];
        Basis = Array.ConvertAll(FreeVariables, free =>
        {
            double[] direction = Componentwise.Unit(scales.Length, free);
            foreach ((int dependent, double[] row) in solvedFor)
            {
                direction[dependent] = -row[free];
            }

            double inward = active.Bounds[free].Upper == 0 ? -1 : 1;
            return Componentwise.Times(inward / direction.Max(Math.Abs), Componentwise.Product(direction, scales));
        });
    }

    public int[] FreeVariables { get; }

    /// <summary>A direction for each free variable, in which no variable moves by more than its scale.</summary>
    public double[][] Basis { get; }

    /// <summary>Zᵀ v</summary>
    public double[] Reduce(double[] v) => Array.ConvertAll(Basis, direction => Vectors.Dot(direction, v));

    /// <summary>Z p</summary>
    public double[] Expand(double[] p) => Componentwise.Combine(p, Basis);

    private static double[] Normalised(LinearConstraint cone, double[] scales)
    {
        double[] scaled = Componentwise.Product(cone.Normal, scales);
        double largest = scaled.Max(Math.Abs);
        return largest > 0 ? Array.ConvertAll(scaled, entry => entry / largest) : scaled;
    }

    // Complete pivoting.
    private static (double[] Row, int Variable)? Pivot(List<double[]> rows, double[] weights)
    {
        (double[] Row, int Variable)? pivot = null;
        double largest = 0;
        foreach (double[] row in rows)
        {
            for (int j = 0; j < row.Length; j++)
            {
                if (Math.Abs(row[j]) > DependentShare && Math.Abs(row[j]) * weights[j] > largest)
                {
                    largest = Math.Abs(row[j]) * weights[j];
                    pivot = (row, j);
                }
            }
        }

        return pivot;
    }
}
