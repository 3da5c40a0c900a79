using Descent.Engine;
using Descent.Intervals;
using Descent.Numerics;

namespace Descent;

/// <summary>Plans its evaluations from the Fibonacci numbers, which gives the narrowest interval that so many comparisons can promise.</summary>
public sealed record Fibonacci : IntervalMethod
{
    /// <summary>
    /// ε: the distance between the last two probes, below half the final width. If set, the final interval may be wider
    /// than the tolerance by ε, as in the textbook method. If unset, it is chosen so that the tolerance holds.
    /// </summary>
    public double? Epsilon { get; init => field = value is { } given ? Require.Positive(given) : null; }

    private protected override Stepper CreateStepper(Run run, Interval whole, double width)
    {
        RequireRoom(width, Epsilon);
        return new Search(run, whole, width, Epsilon);
    }

    private sealed class Search : SectionStepper
    {
        // Beyond this the probes' places are lost to rounding.
        private const int LongestPlan = 90;

        private readonly List<double> numbers = [1, 1];
        private readonly double epsilon;
        private int stage;

        public Search(Run run, Interval whole, double width, double? given)
            : base(run, whole, width)
        {
            while (numbers[^1] < whole.Width / width && numbers.Count < LongestPlan)
            {
                numbers.Add(numbers[^1] + numbers[^2]);
            }

            stage = numbers.Count - 1;
            double slack = width - whole.Width / numbers[^1];
            epsilon = given ?? Math.Clamp(slack / 2, width / 1000, width / 10);
            AllowedWidth = width + (given * (1 + 1e-6) ?? 0);
        }

        protected override double AllowedWidth { get; }

        protected override bool WantsCut => stage >= 2;

        protected override bool Cut()
        {
            // At the last stage both probes would be the middle, so the second stands ε beside it.
            double middle = Survivor?.X ?? Middle;
            bool cut = stage > 2 ? CutAt(numbers[stage - 2] / numbers[stage]) : Cut(Survivor, middle, null, middle + epsilon);
            stage--;
            return cut;
        }
    }
}
