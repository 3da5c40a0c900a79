using Descent.Engine;
using Descent.Intervals;
using Descent.Numerics;

namespace Descent;

/// <summary>Halves the interval by the sign of the derivative, which still tells where rounding has made the values level.</summary>
public sealed record Bisection : IntervalMethod
{
    private protected override Stepper CreateStepper(Run run, Interval whole, double width) => new Search(run, whole, width);

    private sealed class Search(Run run, Interval whole, double width) : IntervalStepper(run, whole, width)
    {
        protected override bool WantsCut => Upper - Lower > Width;

        protected override bool Cut()
        {
            double middle = Middle;
            if (Upper - Lower <= 16 * Rounding.Epsilon * Math.Abs(middle) || middle <= Lower || middle >= Upper)
            {
                return false;
            }

            // A zero derivative may be a maximum or an inflection, so the slopes on both sides decide.
            double aside = Math.Max(0.45 * Width, 4 * Rounding.Epsilon * Math.Abs(middle));
            return CutBySlope(middle) || (CutBySlope(middle - aside) && (Upper < middle || CutBySlope(middle + aside)));
        }

        private bool CutBySlope(double x)
        {
            Span<double> slope = stackalloc double[1];
            double value = Keep(new(x, Run.ValueAndGradient([x], slope))).Value;
            if (!double.IsFinite(value) || !(Math.Abs(slope[0]) > Run.GradientUncertainty))
            {
                return false;
            }

            (Lower, Upper) = slope[0] > 0 ? (Lower, x) : (x, Upper);
            Samples.Restrict(new(Lower, Upper));
            return true;
        }

        public override Estimate Answer(StopReason reason) => Samples.Count > 0 ? Current : Run.Best.Estimate;
    }
}
