using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>RPROP for as long as it lowers f quickly, then a line-search method from the best point that RPROP found.</summary>
public sealed record Hybrid : Method
{
    /// <summary>The first phase.</summary>
    public Rprop First { get; init => field = value ?? throw new ArgumentNullException(nameof(First)); } = new();

    /// <summary>The second phase. The default is Polak-Ribière+ conjugate gradients.</summary>
    public LineSearchMethod Then { get; init => field = value ?? throw new ArgumentNullException(nameof(Then)); } =
        new ConjugateGradient { Formula = ConjugateFormula.PolakRibierePlus };

    /// <summary>The switch comes when this many iterations in a row fail to halve the gradient norm. The default is 10.</summary>
    public int Window { get; init => field = Require.AtLeast(value, 1); } = 10;

    internal override Solver CreateSolver(Run run)
    {
        LineSearchParts parts = Then.CreateParts(run);
        return new HybridStepper(run, First.CreateStepper(run, parts.Stopping), new LineSearchStepper(run, parts), Window);
    }

    private sealed class HybridStepper(Run run, GradientStepper active, GradientStepper second, int window) : Stepper(run)
    {
        // The gradient norm measures the fall because, unlike f, it does not change when a constant is added.
        private double normToBeat = double.PositiveInfinity;
        private long lastHalving;

        public override Estimate Current => active.Current;

        public override Stop? Begin() => active.Begin();

        public override Stop? Test() => active.Test() is { } stop && (active == second || stop.Reason == StopReason.Converged) ? stop : null;

        public override Stop? Step()
        {
            if (active == second)
            {
                return active.Step();
            }

            if (active.Point.GradientNorm < normToBeat)
            {
                (normToBeat, lastHalving) = (active.Point.GradientNorm / 2, Run.Iterations);
            }

            if (Run.Iterations - lastHalving < window && active.Step() is null)
            {
                return null;
            }

            active = second;
            return second.StartAt(Run.Best.X);
        }

        public override Stop Review(Stop stop) => active.Review(stop);

        public override Estimate Answer(StopReason reason) => active.Answer(reason);
    }
}
