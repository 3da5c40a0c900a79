using Descent.Engine;
using Descent.Intervals;
using Descent.Numerics;

namespace Descent;

/// <summary>Brent's method: the vertex of a parabola through the three best points, or a golden section when that is not to be trusted.</summary>
public sealed record Brent : IntervalMethod
{
    private protected override Stepper CreateStepper(Run run, Interval whole, double width) => new Search(run, whole, width);

    private sealed class Search(Run run, Interval whole, double width) : IntervalStepper(run, whole, width)
    {
        private Sample best, second, third;
        private double lastMove, moveBefore;

        protected override bool WantsCut => Upper - Lower > Width;

        protected override bool Cut()
        {
            if (Samples.Count == 0)
            {
                best = second = third = Evaluate(Lower + GoldenShare * (Upper - Lower));
            }

            double x = best.X + NextMove();
            if (!AreInside(Math.Min(x, best.X), Math.Max(x, best.X)))
            {
                return false;
            }

            Absorb(Evaluate(x));
            return true;
        }

        private double NextMove()
        {
            double least = Math.Max(0.45 * Width, 2 * Rounding.Epsilon * Math.Abs(best.X));
            double farSide = (best.X < Middle ? Upper : Lower) - best.X;
            double r = (best.X - second.X) * (best.Height - third.Height), q = (best.X - third.X) * (best.Height - second.Height);
            double move = ((best.X - third.X) * q - (best.X - second.X) * r) / (2 * (r - q)), vertex = best.X + move;

            // Moves must halve every second time, or the parabolas could crawl.
            if (Math.Abs(moveBefore) > least && Math.Abs(move) < Math.Abs(moveBefore) / 2 && vertex > Lower && vertex < Upper)
            {
                (moveBefore, lastMove) = (lastMove, Math.Min(vertex - Lower, Upper - vertex) < 2 * least ? Math.CopySign(least, farSide) : move);
            }
            else
            {
                (moveBefore, lastMove) = (farSide, GoldenShare * farSide);
            }

            return Math.CopySign(Math.Max(Math.Abs(lastMove), least), lastMove);
        }

        private void Absorb(Sample trial)
        {
            if (trial.Height < best.Height)
            {
                (Lower, Upper) = trial.X > best.X ? (best.X, Upper) : (Lower, best.X);
                (best, second, third) = (trial, best, second);
                return;
            }

            (Lower, Upper) = trial.X < best.X ? (trial.X, Upper) : (Lower, trial.X);
            if (trial.Height <= second.Height || second.X == best.X)
            {
                (second, third) = (trial, second);
            }
            else if (trial.Height <= third.Height || third.X == best.X || third.X == second.X)
            {
                third = trial;
            }
        }
    }
}
