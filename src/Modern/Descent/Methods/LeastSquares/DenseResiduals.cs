using Descent.Numerics;

namespace Descent.Methods.LeastSquares;

/// <summary>
/// Residuals that are computed all at once, with their Jacobian or without. Differences are forward ones until the
/// iteration asks for better, and then of second order (Nocedal and Wright, "Numerical Optimization", section 8.1).
/// </summary>
internal abstract class DenseResiduals : ResidualFunction
{
    // The steps that balance truncation against rounding, as shares of a variable's size: ε^(1/2) and ε^(1/3).
    private const double ForwardShare = 1.5e-8;
    private const double CentralShare = 6e-6;

    // ε^(2/3), with a margin for functions that bend more sharply than their variables' sizes suggest.
    private const double CentralError = 1e-9;

    // A difference that keeps less than this share of the digits that its step should give is taken again.
    private const double LeastSignal = 1e-3;
    private const int MostStepChanges = 12;

    // Chords that disagree by this share leave about its square as the error of a second-order difference.
    private const double MostDisagreement = 1e-3;

    // Shorter steps suit a narrow peak far from zero; longer ones a noisy function, as in single precision.
    private static readonly double[] OtherSteps = [1e-2, 1e-4, 1e-6, 1e2, 1e3];

    private readonly int count;
    private readonly int size;
    private readonly Bounds bounds;
    private readonly bool hasJacobian;
    private readonly double[] matrix;
    private readonly double[] residuals;
    private readonly double[] evaluatedAt;
    private readonly double[] moved;
    private readonly double[] second;
    private readonly double[] retaken;
    private bool isEvaluated;
    private bool isCentral;

    protected DenseResiduals(int count, int size, bool hasJacobian, Bounds bounds)
    {
        RequireMemory(count, size);
        this.count = count;
        this.size = size;
        this.hasJacobian = hasJacobian;
        this.bounds = bounds;
        matrix = new double[count * (size + 1)];
        residuals = new double[count];
        second = new double[hasJacobian ? 0 : count];
        retaken = new double[second.Length];
        moved = new double[size];
        evaluatedAt = new double[size];
    }

    public override bool UsesDifferences => !hasJacobian;

    public override double JacobianError => isCentral ? CentralError : 0;

    public override double Norm(ReadOnlySpan<double> x) => Vectors.Norm(ValuesAt(x));

    public override double Linearize(ReadOnlySpan<double> x, TriangularFactor factor)
    {
        Span<double> rows = Differentiate(x);
        double norm = Norm(x);
        for (int first = 0; first < count && double.IsFinite(norm); first += TriangularFactor.BlockRows)
        {
            factor.AddRows(rows[first..], count, Math.Min(TriangularFactor.BlockRows, count - first));
        }

        return norm;
    }

    /// <summary>[J r] by columns, for the caller to use up. J is not written if r is not finite.</summary>
    public double[] Differentiate(ReadOnlySpan<double> x)
    {
        Span<double> rows = matrix;
        if (hasJacobian)
        {
            Evaluate(x, residuals, rows[..(size * count)], isProbe: false);
            Remember(x);
        }

        double norm = Norm(x);
        for (int j = 0; j < size && !hasJacobian && double.IsFinite(norm); j++)
        {
            Difference(x, j, norm, rows.Slice(j * count, count));
        }

        residuals.CopyTo(rows[(size * count)..]);
        return matrix;
    }

    /// <summary>r(x), until the next call.</summary>
    public ReadOnlySpan<double> ValuesAt(ReadOnlySpan<double> x)
    {
        if (!isEvaluated || !x.SequenceEqual(evaluatedAt))
        {
            Evaluate(x, residuals, [], isProbe: false);
            Remember(x);
        }

        return residuals;
    }

    /// <summary>To be called when r has changed for a reason other than x.</summary>
    public void Forget() => isEvaluated = false;

    public override bool TryRefine()
    {
        bool canRefine = !hasJacobian && !isCentral;
        isCentral |= canRefine;
        return canRefine;
    }

    /// <param name="x">The point.</param>
    /// <param name="values">Receives the residuals.</param>
    /// <param name="jacobian">Receives their Jacobian by columns, unless it is empty.</param>
    /// <param name="isProbe">Whether the point only serves a difference.</param>
    protected abstract void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian, bool isProbe);

    private static void RequireMemory(int count, int size)
    {
        string what = FormattableString.Invariant($"Least squares with {count} residuals and {size} variables");
        double jacobian = (size + 1.0) * count;
        double square = (size + 1.0) * (size + 1);
        if (Math.Max(jacobian, square) > Array.MaxLength)
        {
            throw Refusal.Of($"{what} needs a matrix too large for an array. Use L-BFGS.");
        }

        MemoryCheck.Require(jacobian + MarquardtIteration.SquareMatrices * square, what, "Use L-BFGS.");
    }

    private void Remember(ReadOnlySpan<double> x)
    {
        x.CopyTo(evaluatedAt);
        isEvaluated = true;
    }

    private void Difference(ReadOnlySpan<double> x, int j, double norm, Span<double> column)
    {
        double share = isCentral ? CentralShare : ForwardShare;
        double step = share * (x[j] == 0 ? 1 : Math.Abs(x[j]));
        double offset = Probe(x, j, step, column);

        // A variable near zero says nothing of its scale: lengthen the step until the change stands clear of rounding.
        double wanted = LeastSignal * share * (norm + DataNorm);
        double longest = share * Math.Max(1, Math.Abs(x[j])) / LeastSignal;
        for (int i = 0; i < MostStepChanges && step < longest && Vectors.Norm(column) < wanted; i++)
        {
            step = Math.Min(step / LeastSignal, longest);
            offset = Probe(x, j, step, column);
        }

        if (isCentral)
        {
            SecondOrderDifference(x, j, step, offset, column);
        }
        else if (offset != 0)
        {
            Vectors.Scale(1 / offset, column, column);
        }
    }

    /// <summary>Turns a change into a slope, and takes it again with other steps if its two chords disagree.</summary>
    private void SecondOrderDifference(ReadOnlySpan<double> x, int j, double step, double offset, Span<double> column)
    {
        double least = ParabolaSlope(x, j, offset, column);
        for (int i = 0; i < OtherSteps.Length && least > MostDisagreement; i++)
        {
            double disagreement = ParabolaSlope(x, j, Probe(x, j, OtherSteps[i] * step, retaken), retaken);
            if (disagreement < least / 2)
            {
                least = disagreement;
                retaken.CopyTo(column);
            }
        }
    }

    /// <summary>Replaces a change by the slope of the parabola through a third point, opposite if possible.</summary>
    /// <returns>How far the slopes of the two chords differ, as a share of the first; NaN if not known.</returns>
    private double ParabolaSlope(ReadOnlySpan<double> x, int j, double offset, Span<double> column)
    {
        if (offset == 0)
        {
            return double.NaN;
        }

        Vectors.Scale(1 / offset, column, column);
        double other = bounds.Clamp(j, x[j] - offset) == x[j] - offset ? Change(x, j, -offset, second) : 0;
        if (other == 0)
        {
            other = Change(x, j, offset / 2, second);
        }

        if (other == 0 || other == offset)
        {
            return double.NaN;
        }

        Vectors.Scale(1 / other, second, second);
        Vectors.Subtract(second, column, second);
        double disagreement = Vectors.Norm(second) / Vectors.Norm(column);
        Vectors.AddScaled(column, offset / (offset - other), second, column);
        return disagreement;
    }

    /// <summary>A change on the side with more room, or on the other if r is not finite there.</summary>
    private double Probe(ReadOnlySpan<double> x, int j, double step, Span<double> change)
    {
        double roomAbove = bounds.Upper(j) - x[j];
        double preferred = roomAbove >= Math.Min(step, x[j] - bounds.Lower(j)) ? step : -step;
        double offset = Change(x, j, preferred, change);
        return offset != 0 ? offset : Change(x, j, -preferred, change);
    }

    /// <summary>Writes r(x + step·eⱼ) - r(x) and returns the step really taken; zeros if there is none.</summary>
    private double Change(ReadOnlySpan<double> x, int j, double step, Span<double> change)
    {
        x.CopyTo(moved);
        moved[j] = bounds.Clamp(j, x[j] + step);
        if (moved[j] != x[j])
        {
            Evaluate(moved, change, [], isProbe: true);
            Vectors.Subtract(change, residuals, change);
            if (double.IsFinite(Vectors.Norm(change)))
            {
                return moved[j] - x[j];
            }
        }

        change.Clear();
        return 0;
    }
}
