namespace Descent.Numerics.Quadratic;

/// <summary>
/// Solves a strictly convex quadratic program. From the unconstrained minimum it adds the most violated constraint,
/// dropping any whose multiplier would turn negative. An equality too is added only once it is violated, so that a
/// redundant one never enters. D. Goldfarb and A. Idnani, "A numerically stable dual method for solving strictly convex
/// quadratic programs", Mathematical Programming 27 (1983).
/// </summary>
internal sealed class DualActiveSet
{
    // A normal this close to the span of the active ones may be violated only because of their rounding.
    private const double NearlyDependent = 1e-7;

    // In exact arithmetic the method cannot cycle; this many changes for each constraint mean that rounding has made
    // it.
    private const int ChangesPerConstraint = 20;

    private readonly QuadraticProgram program;
    private readonly ActiveSetFactors factors;
    private readonly int rowCount;

    // The general constraints, then a bound for each variable.
    private readonly LinearConstraint[] constraints;
    private readonly double[] lengths;
    private readonly bool[] isActive;
    private readonly List<Side> active = [];
    private readonly double[] scales;
    private readonly double[] x;

    // The largest that x has been, in scales. Its rounding is proportional to that.
    private double farthestX;

    public DualActiveSet(QuadraticProgram program, ActiveSetFactors factors)
    {
        int n = program.Gradient.Length;
        this.program = program;
        this.factors = factors;
        rowCount = program.Constraints.Count;
        constraints = [.. program.Constraints, .. BoundsAsConstraints(program.Box ?? [])];
        isActive = new bool[constraints.Length];
        scales = [.. Enumerable.Range(0, n).Select(j => 1 / Math.Sqrt(program.Hessian[j * n + j]))];
        lengths = Array.ConvertAll(constraints, constraint => Componentwise.AbsoluteDot(constraint.Normal, scales));
        x = new double[n];
    }

    public QuadraticSolution? Solve()
    {
        factors.MoveFreely(-1, factors.Transform(program.Gradient), x);
        for (int change = 0; change <= ChangesPerConstraint * constraints.Length; change++)
        {
            if (MostViolated() is not { } violated)
            {
                return Componentwise.IsFinite(x) ? Solution() : null;
            }

            farthestX = Math.Max(farthestX, Componentwise.LargestRatio(x, scales));
            if (!TryMeet(violated))
            {
                return null;
            }
        }

        return null;
    }

    private static IEnumerable<LinearConstraint> BoundsAsConstraints((double Lower, double Upper)[] box) =>
        box.Select((limits, j) => new LinearConstraint(Componentwise.Unit(box.Length, j), limits.Lower, limits.Upper));

    private Side? MostViolated()
    {
        Side? worst = null;
        double farthest = 0;
        for (int i = 0; i < constraints.Length; i++)
        {
            double value = ValueOf(i);
            double below = constraints[i].Lower - value;
            double miss = Math.Max(below, value - constraints[i].Upper);
            if (!isActive[i] && miss / lengths[i] > farthest && miss > Tolerance(i))
            {
                farthest = miss / lengths[i];
                worst = new Side(i, below > 0 ? 1 : -1);
            }
        }

        return worst;
    }

    // Step 2 of the paper: moves x and the multipliers until the constraint holds.
    private bool TryMeet(Side side)
    {
        double[] normal = Array.ConvertAll(constraints[side.Index].Normal, entry => side.Sign * entry);
        while (true)
        {
            double[] transformed = factors.Transform(normal);
            double[] combination = factors.Combination(transformed);
            double freePart = Vectors.Norm(transformed.AsSpan(active.Count));
            double whole = Vectors.Norm(transformed);
            double miss = Miss(side);
            bool isNearlyDependent = freePart <= NearlyDependent * whole;
            if (isNearlyDependent && side.Multiplier == 0 && miss <= InheritedTolerance(side, combination))
            {
                return Excuse(side);
            }

            bool isDependent = freePart <= program.Accuracy * whole;
            double fullStep = isDependent ? double.PositiveInfinity : miss / freePart / freePart;
            (int blocking, double partialStep) = FirstToVanish(combination);
            double step = Math.Min(fullStep, partialStep);
            if (!double.IsFinite(step))
            {
                return false;
            }

            factors.MoveFreely(isDependent ? 0 : step, transformed, x);
            side.Multiplier += step;
            for (int k = 0; k < active.Count; k++)
            {
                active[k].Multiplier -= step * combination[k];
            }

            if (fullStep <= partialStep)
            {
                Activate(side, transformed);
                return true;
            }

            isActive[active[blocking].Index] = false;
            active.RemoveAt(blocking);
            factors.Drop(blocking);
        }
    }

    // The active inequality whose multiplier reaches zero first as the new one grows, and at what step.
    private (int Position, double Step) FirstToVanish(double[] combination)
    {
        (int Position, double Step) first = (-1, double.PositiveInfinity);
        for (int k = 0; k < active.Count; k++)
        {
            LinearConstraint constraint = constraints[active[k].Index];
            double step = Math.Max(active[k].Multiplier, 0) / combination[k];
            if (constraint.Lower < constraint.Upper && combination[k] > 0 && step < first.Step)
            {
                first = (k, step);
            }
        }

        return first;
    }

    private void Activate(Side side, double[] transformed)
    {
        factors.Add(transformed);
        active.Add(side);
        isActive[side.Index] = true;

        // A short step is the difference of long ones here, so iterative refinement restores the active constraints.
        factors.MoveAcross([.. active.Select(Miss)], x);
        foreach (Side bound in active.Where(other => other.Index >= rowCount))
        {
            x[bound.Index - rowCount] = Limit(bound);
        }
    }

    private bool Excuse(Side side)
    {
        constraints[side.Index] = constraints[side.Index] with { Slack = 2 * Miss(side) };
        return true;
    }

    private double InheritedTolerance(Side side, double[] combination) =>
        Tolerance(side.Index)
        + program.Accuracy * lengths[side.Index] * farthestX
        + active.Select((other, k) => Math.Abs(combination[k]) * Tolerance(other.Index)).Sum();

    private double Tolerance(int i) =>
        constraints[i].Slack + program.Accuracy * Componentwise.AbsoluteDot(constraints[i].Normal, x);

    private double ValueOf(int i) => i < rowCount ? Vectors.Dot(constraints[i].Normal, x) : x[i - rowCount];

    private double Limit(Side side) => side.Sign > 0 ? constraints[side.Index].Lower : constraints[side.Index].Upper;

    private double Miss(Side side) => side.Sign * (Limit(side) - ValueOf(side.Index));

    private QuadraticSolution Solution()
    {
        double[] multipliers = new double[rowCount + x.Length];
        foreach (Side side in active)
        {
            multipliers[side.Index] = side.Sign * side.Multiplier;
        }

        return new QuadraticSolution(x, multipliers[..rowCount]);
    }

    /// <summary>The lower (sign 1) or the upper (sign -1) limit of a constraint.</summary>
    private sealed class Side(int index, int sign)
    {
        public int Index => index;

        public int Sign => sign;

        public double Multiplier { get; set; }
    }
}
