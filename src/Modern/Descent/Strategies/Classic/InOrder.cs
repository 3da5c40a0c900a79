namespace Descent.Classic;

internal static class InOrder
{
    /// <summary>A product summed from first to last. The vector kernels sum in another order and so round differently.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
