using Descent.Engine;
using Descent.Judgement;

namespace Descent.Strategies;

/// <summary>
/// Far along an endless valley, its bend and rounding hide the rest of the fall from any straight probe, and the judge
/// finds nothing lower. The profile of f shows it: the least value with the variable that has come furthest held at
/// another size. Around a minimum it rises on both sides, and along a valley of minima on neither; on the way to a
/// limit that is never reached it rises only towards the start. See Bates and Watts, "Nonlinear Regression Analysis and
/// Its Applications", 1988, chapter 6.
/// </summary>
internal sealed class ProfileTest(Run run, Yardstick yardstick, Point point, int variable, double growth)
{
    // A small f that is not on its way to zero is level only to this share of itself.
    private const double OwnDigits = 1e-12;

    // Inwards the variable goes this share of the way back to its start, in orders of magnitude.
    private const double InwardShare = 0.75;

    // With one variable held, the others are well determined, and a descent takes a few steps for each.
    private const int BaseIterations = 50;
    private const int IterationsPerVariable = 5;

    public bool ShowsRunaway()
    {
        double level = point.Value + Margin();
        return Profile(2)?.Value <= level && Profile(Math.Pow(growth, -InwardShare))?.Value > level;
    }

    /// <summary>A descent may also have leapt far beyond the minimum, and the profile then falls inwards.</summary>
    public bool TryMoveInward()
    {
        if (Profile(0.5) is not { } nearer || !(nearer.Value < point.Value - Margin()))
        {
            return false;
        }

        nearer.X.CopyTo(point.X.AsSpan());
        run.Evaluate(point);
        return true;
    }

    /// <summary>The least change in f that counts.</summary>
    private double Margin()
    {
        double value = point.Value;
        double insignificant = yardstick.Insignificant(value);
        if (Math.Abs(value) > Yardstick.Margin * insignificant)
        {
            insignificant = Math.Min(insignificant, OwnDigits * Math.Abs(value));
        }

        return Yardstick.Margin * (insignificant + yardstick.Noise(value));
    }

    /// <summary>The lowest point with the variable held at a multiple of its value, if the bounds allow.</summary>
    private Outcome? Profile(double factor)
    {
        double[] guess = Guess(factor);
        double held = guess[variable];
        if (run.Bounds.Clamp(variable, held) != held)
        {
            return null;
        }

        double[] lower = [.. Enumerable.Range(0, run.Size).Select(run.Bounds.Lower)];
        double[] upper = [.. Enumerable.Range(0, run.Size).Select(run.Bounds.Upper)];
        lower[variable] = held;
        upper[variable] = held;
        RunOptions options = run.ChildOptions with
        {
            Tolerance = null,
            MaxIterations = BaseIterations + (long)IterationsPerVariable * run.Size,
        };
        using Run child = run.CreateChild(guess, options, new Bounds(lower, upper));
        return child.Solve(new LocalSearch { Origin = new SearchOrigin(run.Start, yardstick.StartValue) });
    }

    // In such a valley the variables that have grown mostly keep their ratios, and those that have shrunk their
    // products.
    private double[] Guess(double factor)
    {
        double far = Math.Sqrt(growth);
        double[] guess = [.. point.X];
        for (int i = 0; i < guess.Length; i++)
        {
            // Against its own start, however small: a time constant may have grown from 1e-9 to 1e-3.
            double ratio = Math.Abs(run.Start[i] == 0 ? point.X[i] : point.X[i] / run.Start[i]);
            if (ratio > far)
            {
                guess[i] *= factor;
            }
            else if (ratio < 1 / far)
            {
                guess[i] /= factor;
            }
        }

        return guess;
    }
}
