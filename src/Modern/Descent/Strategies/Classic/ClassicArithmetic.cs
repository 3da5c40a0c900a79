namespace Descent.Classic;

/// <summary>Sums from first to last, as in the C. The vector kernels round differently.</summary>
internal static class ClassicArithmetic
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The listing's g_norm, which squares with its runtime's pow.</summary>
    public static double SquaredNorm(this OldSettings old, ReadOnlySpan<double> gradient)
    {
        double sum = 0;
        foreach (double derivative in gradient)
        {
            sum += old.Square(derivative);
        }

        return sum;
    }
}
