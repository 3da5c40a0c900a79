using LegacyPort.Output;
using LegacyPort.Running;

namespace LegacyPort.Modules;

/// <summary>
/// functions1: the seven objectives and their gradients. Where the C walks a pointer, w[p] is the element it
/// points at. An instance holds work space, so it serves one thread at a time.
/// </summary>
internal sealed class Functions1(int function, int n, Printer stdout, CancellationToken cancellation) : IFunctions
{
    // The C calls sin and cos in its innermost loops. Here each is taken once a point.
    private readonly double[] sin = new double[function is 3 or 5 ? n : 0];
    private readonly double[] cos = new double[function is 3 or 5 ? n : 0];
    private readonly double[] grad_sum = new double[function == 3 ? n : 0];

    public long Evaluations { get; private set; }

    private static double sq(double a) => a * a;

    private static double sq3(double a) => a * a * a;

    public double calculate_cost_criterion(ReadOnlySpan<double> weight1)
    {
        cancellation.ThrowIfCancellationRequested();
        Evaluations++;
        ReadOnlySpan<double> w = weight1;
        double c_crit = 0.0;
        if (function == 0)
        {
            for (int p = 0; p < n - 1; p++)
            {
                c_crit += sq(1 - w[p]) + 100 * sq(w[p + 1] - sq(w[p]));
            }
        }
        else if (function == 1)
        {
            c_crit += sq((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1);
            for (int j = 1; j <= n - 2; j++)
            {
                c_crit += sq((3 - 2 * w[j]) * w[j] - 2 * w[j + 1] - w[j - 1] + 1);
            }

            c_crit += sq((3 - 2 * w[n - 1]) * w[n - 1] - w[n - 2] + 1);
        }
        else if (function == 2)
        {
            double c_crit_help1 = 0.0;
            double c_crit_help2 = 0.0;
            for (int j = 1; j <= n; j++)
            {
                c_crit_help1 += sq(w[j - 1] - 1);
                c_crit_help2 += j * (w[j - 1] - 1);
            }

            c_crit = c_crit_help1 + sq(c_crit_help2) + sq(sq(c_crit_help2));
        }
        else if (function == 3)
        {
            TakeSinesAndCosines(w);
            for (int i = 1; i <= n; i++)
            {
                double c_crit_sum1 = NazarethSum(i);
                c_crit += sq(n + i - c_crit_sum1);
            }
        }
        else if (function == 4)
        {
            double c_crit_1 = 0.0;
            double c_crit_2 = 0.0;
            for (int i = 1; i <= n; i++)
            {
                c_crit_1 += sq(w[i - 1]);
                c_crit_2 += 0.5 * i * w[i - 1];
            }

            c_crit = c_crit_1 + sq(c_crit_2) + sq(sq(c_crit_2));
        }
        else if (function == 5)
        {
            TakeSinesAndCosines(w);
            double c_crit_help = 0.0;
            double n2 = n;
            for (int i = 1; i <= n; i++)
            {
                c_crit_help += cos[i - 1];
            }

            for (int i = 1; i <= n; i++)
            {
                c_crit += sq(n2 - c_crit_help + i * (1 - cos[i - 1]) - sin[i - 1]);
            }
        }
        else
        {
            c_crit += sq(w[0] - 1);
            for (int i = 2; i <= n; i++)
            {
                c_crit += i * sq(2 * sq(w[i - 1]) - w[i - 2]);
            }
        }

        return c_crit;
    }

    public void calculate_gradient(ReadOnlySpan<double> weight1, Span<double> gradient1)
    {
        ReadOnlySpan<double> w = weight1;
        if (function == 0)
        {
            gradient1[0] = -2 * (1 - w[0]) - 400 * w[0] * (w[1] - sq(w[0]));
            for (int i = 1; i < n - 1; i++)
            {
                gradient1[i] = 200 * (w[i] - sq(w[i - 1])) - 2 * (1 - w[i]) - 400 * w[i] * (w[i + 1] - sq(w[i]));
            }

            gradient1[n - 1] = 200 * (w[n - 1] - sq(w[n - 2]));
        }
        else if (function == 1)
        {
            if (n == 2)
            {
                gradient1[0] = 2 * ((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1) * (3 - 4 * w[0]) -
                               2 * ((3 - 2 * w[1]) * w[1] - w[0] + 1);
                gradient1[1] = 2 * ((3 - 2 * w[1]) * w[1] - w[0] + 1) * (3 - 4 * w[1]) -
                               4 * ((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1);
                stdout.Print($"{gradient1[1]} {gradient1[0]}\n"); // quirk 4
            }
            else if (n == 3)
            {
                gradient1[0] = 2 * ((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1) * (3 - 4 * w[0]) -
                               2 * ((3 - 2 * w[1]) * w[1] - w[0] - 2 * w[2] + 1);
                gradient1[1] = -4 * ((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1) +
                               2 * ((3 - 2 * w[1]) * w[1] - w[0] - 2 * w[2] + 1) * (3 - 4 * w[1]) -
                               2 * ((3 - 2 * w[2]) * w[2] - w[1] + 1);
                gradient1[2] = -4 * ((3 - 2 * w[1]) * w[1] - w[0] - 2 * w[2] + 1) +
                               2 * ((3 - 2 * w[2]) * w[2] - w[1] + 1) * (3 - 4 * w[2]);
            }
            else
            {
                // The C's branch for n = 4 has these same four statements, without the loop.
                gradient1[0] = 2 * ((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1) * (3 - 4 * w[0]) -
                               2 * ((3 - 2 * w[1]) * w[1] - w[0] - 2 * w[2] + 1);
                gradient1[1] = -4 * ((3 - 2 * w[0]) * w[0] - 2 * w[1] + 1) +
                               2 * ((3 - 2 * w[1]) * w[1] - w[0] - 2 * w[2] + 1) * (3 - 4 * w[1]) -
                               2 * ((3 - 2 * w[2]) * w[2] - w[1] - 2 * w[3] + 1);
                int p = 2;
                for (int i = 1; i < n - 3; i++)
                {
                    gradient1[p] = -4 * ((3 - 2 * w[p - 1]) * w[p - 1] - w[p - 2] - 2 * w[p] + 1) +
                                   2 * ((3 - 2 * w[p]) * w[p] - w[p - 1] - 2 * w[p + 1] + 1) * (3 - 4 * w[p]) -
                                   2 * ((3 - 2 * w[p + 1]) * w[p + 1] - w[p] - 2 * w[p + 2] + 1);
                    p++;
                }

                gradient1[p] = -4 * ((3 - 2 * w[p - 1]) * w[p - 1] - w[p - 2] - 2 * w[p] + 1) +
                               2 * ((3 - 2 * w[p]) * w[p] - w[p - 1] - 2 * w[p + 1] + 1) * (3 - 4 * w[p]) -
                               2 * ((3 - 2 * w[p + 1]) * w[p + 1] - w[p] + 1);
                p++;
                gradient1[p] = -4 * ((3 - 2 * w[p - 1]) * w[p - 1] - w[p - 2] - 2 * w[p] + 1) +
                               2 * ((3 - 2 * w[p]) * w[p] - w[p - 1] + 1) * (3 - 4 * w[p]);
            }
        }
        else if (function == 2)
        {
            double gradient_help = 0.0;
            for (int i = 1; i <= n; i++)
            {
                gradient_help += i * (w[i - 1] - 1);
            }

            for (int j = 1; j <= n; j++)
            {
                gradient1[j - 1] = 2 * (w[j - 1] - 1) + 2 * j * gradient_help + 4 * j * sq3(gradient_help);
            }
        }
        else if (function == 3)
        {
            TakeSinesAndCosines(w);

            // The C repeats these sums for every k (quirk 20).
            for (int i = 1; i <= n; i++)
            {
                grad_sum[i - 1] = NazarethSum(i);
            }

            for (int k = 1; k <= n; k++)
            {
                cancellation.ThrowIfCancellationRequested();
                double grad_sum2 = 0.0;
                for (int i = 1; i <= n; i++)
                {
                    double a1 = 5 * (1 + (i % 5) + (k % 5));
                    double b1 = ((double)i + k) / 10;
                    grad_sum2 += 2 * (n + i - grad_sum[i - 1]) * (-a1 * cos[k - 1] + b1 * sin[k - 1]);
                }

                gradient1[k - 1] = grad_sum2;
            }
        }
        else if (function == 4)
        {
            double grad_help = 0.0;
            for (int i = 1; i <= n; i++)
            {
                grad_help += 0.5 * i * w[i - 1];
            }

            for (int i = 1; i <= n; i++)
            {
                gradient1[i - 1] = 2 * w[i - 1] + 2 * 0.5 * i * grad_help + 4 * 0.5 * i * grad_help * sq(grad_help);
            }
        }
        else if (function == 5)
        {
            TakeSinesAndCosines(w);
            double gradient_help = 0.0;
            double n2 = n;
            for (int i = 1; i <= n; i++)
            {
                gradient_help += cos[i - 1];
            }

            for (int i = 1; i <= n; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                double gradient_help2 = 0.0;
                for (int j = 1; j <= n; j++)
                {
                    if (j != i)
                    {
                        gradient_help2 += 2 * sin[i - 1] * (n2 - gradient_help + j * (1 - cos[j - 1]) - sin[j - 1]);
                    }
                }

                gradient1[i - 1] = 2 * (n2 - gradient_help + i * (1 - cos[i - 1]) - sin[i - 1]) *
                                   ((i + 1) * sin[i - 1] - cos[i - 1]) + gradient_help2;
            }
        }
        else
        {
            gradient1[0] = 2 * (w[0] - 1) - 4 * (2 * sq(w[1]) - w[0]);
            for (int i = 2; i < n; i++)
            {
                gradient1[i - 1] =
                    2 * i * (2 * sq(w[i - 1]) - w[i - 2]) * 4 * w[i - 1] - 2 * (i + 1) * (2 * sq(w[i]) - w[i - 1]);
            }

            gradient1[n - 1] = 2 * n * (2 * sq(w[n - 1]) - w[n - 2]) * 4 * w[n - 1];
        }
    }

    /// <summary>The loop over j that Nazareth's value and gradient share.</summary>
    private double NazarethSum(int i)
    {
        cancellation.ThrowIfCancellationRequested();
        double sum = 0.0;
        for (int j = 1; j <= n; j++)
        {
            double a = 5 * (1 + (i % 5) + (j % 5));
            double b = ((double)i + j) / 10;
            sum += a * sin[j - 1] + b * cos[j - 1];
        }

        return sum;
    }

    private void TakeSinesAndCosines(ReadOnlySpan<double> w)
    {
        for (int i = 0; i < n; i++)
        {
            // The reference's compiler joins sin and cos into sincos too.
            (sin[i], cos[i]) = Math.SinCos(w[i]);
        }
    }
}
