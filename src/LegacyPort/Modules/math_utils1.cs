using System.Numerics;

namespace LegacyPort.Modules;

/// <summary>
/// math_utils1: vector and matrix helpers. A matrix is n × n, row after row. Loops that treat each element
/// alone take several at a time, which leaves the bits as they are; sums keep the C's order.
/// </summary>
internal static class MathUtils1
{
    public static void copy_matrix(double[] dest, double[] src, int n) => Array.Copy(src, dest, n);

    public static double scalar_product(ReadOnlySpan<double> mtr1, ReadOnlySpan<double> mtr2, int n)
    {
        double result = 0.0;
        for (int i = 0; i < n; i++)
        {
            result += mtr1[i] * mtr2[i];
        }

        return result;
    }

    public static void sub_matrix(Span<double> dest, ReadOnlySpan<double> mtr1, ReadOnlySpan<double> mtr2, int n)
    {
        int i = 0;
        for (; i <= n - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.Create(mtr1[i..]) - Vector.Create(mtr2[i..])).CopyTo(dest[i..]);
        }

        for (; i < n; i++)
        {
            dest[i] = mtr1[i] - mtr2[i];
        }
    }

    public static void scalar_matrix(Span<double> dest, ReadOnlySpan<double> mtr, double scal, int n)
    {
        int i = 0;
        for (; i <= n - Vector<double>.Count; i += Vector<double>.Count)
        {
            (scal * Vector.Create(mtr[i..])).CopyTo(dest[i..]);
        }

        for (; i < n; i++)
        {
            dest[i] = scal * mtr[i];
        }
    }

    public static void add_matrix(Span<double> dest, ReadOnlySpan<double> mtr1, ReadOnlySpan<double> mtr2, int n)
    {
        int i = 0;
        for (; i <= n - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.Create(mtr1[i..]) + Vector.Create(mtr2[i..])).CopyTo(dest[i..]);
        }

        for (; i < n; i++)
        {
            dest[i] = mtr1[i] + mtr2[i];
        }
    }

    /// <summary>
    /// l = a bᵀ. The C computes the upper triangle and mirrors it. Every caller passes one vector twice,
    /// so whole rows hold the same bits and are kinder to the cache.
    /// </summary>
    public static void mult_vecsym(double[] a, double[] b, double[] l, int n) => mult_vector2(a, b, l, n);

    /// <summary>c = a b, for a matrix a.</summary>
    public static void mult_complex(double[] a, double[] b, double[] c, int n)
    {
        for (int i = 0; i < n; i++)
        {
            c[i] = scalar_product(a.AsSpan(i * n, n), b, n);
        }
    }

    /// <summary>l = kᵀ a, for a matrix a.</summary>
    public static void mult_complex1(double[] k, double[] a, double[] l, int n)
    {
        Array.Clear(l, 0, n);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                l[j] += a[i * n + j] * k[i];
            }
        }
    }

    public static void mult_scalar(double[] a, double x, double[] b, int n) => scalar_matrix(b, a, x, n * n);

    public static void unit_matrix(double[] a, int n)
    {
        Array.Clear(a, 0, n * n);
        for (int i = 0; i < n; i++)
        {
            a[i * n + i] = 1;
        }
    }

    /// <summary>a = x a. The C scales the upper triangle and mirrors it; a is always symmetric.</summary>
    public static void mult_sym(double[] a, double x, int n) => scalar_matrix(a, a, x, n * n);

    /// <summary>C = z kᵀ.</summary>
    public static void mult_vector2(double[] z, double[] k, double[] C, int n)
    {
        for (int i = 0; i < n; i++)
        {
            scalar_matrix(C.AsSpan(i * n, n), k, z[i], n);
        }
    }

    /// <summary>RPROP's step sizes c, from the old ones b and the products a of successive derivatives.</summary>
    public static void sigr(double[] a, double[] b, double[] c, double d1, double d2, int nr)
    {
        for (int i = 0; i < nr; i++)
        {
            if (a[i] < 0)
            {
                c[i] = 0.5 * b[i] > d2 ? 0.5 * b[i] : d2;
            }

            if (a[i] > 0)
            {
                c[i] = 1.2 * b[i] < d1 ? 1.2 * b[i] : d1;
            }

            if (a[i] == 0)
            {
                c[i] = b[i];
            }
        }
    }

    /// <summary>RPROP's moves c: the step sizes b, against the sign of the derivatives a.</summary>
    public static void sigr2(double[] a, double[] b, double[] c, int nr)
    {
        for (int i = 0; i < nr; i++)
        {
            if (a[i] > 0)
            {
                c[i] = -1.0 * b[i];
            }

            if (a[i] < 0)
            {
                c[i] = 1.0 * b[i];
            }

            if (a[i] == 0)
            {
                c[i] = 0.0;
            }
        }
    }

    public static void input_vector1(double[] a, int n) => Array.Fill(a, 0.1, 0, n);

    public static void mult_scalarx(double[] a, double[] xa, double[] b, int n)
    {
        for (int i = 0; i < n; i++)
        {
            b[i] = xa[i] * a[i];
        }
    }

    /// <summary>The diagonal of the scaling matrix, from Rosenbrock's second derivatives (quirk 15).</summary>
    public static void ypol_a(double[] v, double[] ypol, int n)
    {
        ypol[0] = 1.0 / (1200.0 * v[0] * v[0] - 400.0 * v[1] + 2.0);
        for (int i = 1; i < n - 1; i++)
        {
            ypol[i] = 1.0 / (1200.0 * v[i] * v[i] - 400.0 * v[i + 1] + 2.0) + 1.0 / 200.0;
        }

        ypol[n - 1] = 1.0 / 200.0;
    }

    /// <summary>a = diag(b).</summary>
    public static void unit_matrix1(double[] a, double[] b, int n)
    {
        Array.Clear(a, 0, n * n);
        for (int i = 0; i < n; i++)
        {
            a[i * n + i] = b[i];
        }
    }
}
