using Descent.Engine;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>
/// The one judgement of an answer, at every size. A point is a minimum if Newton's step from it is negligible, f falls
/// along no direction of negative or tiny curvature, and no variable has merely stopped mattering. That step and its
/// gain do not depend on the units of f or of any variable (Boyd and Vandenberghe, "Convex Optimization", 9.5.1).
/// A point that fails is moved to the lower point that shows it, so judging again and again is Newton's method.
/// </summary>
internal sealed class Judge
{
    // Conjugate gradients go on until so much of the gradient is left: roughly to judge a step, finely to take one.
    private const double RoughResidual = 0.3;
    private const double FineResidual = 1e-4;

    // A last step of this share of a variable changes its sixth digit, so it is worked out finely if that is cheap.
    private const double SixthDigit = 3e-7;

    // The same for a random vector whose parts are of size 1, so that an unseen eigenvector is unlikely.
    private const double RandomResidual = 0.02;

    // With relative curvature below this, all directions are explored if that costs at most so many times the budget.
    private const double IllConditioned = 1e-2;
    private const int BudgetsForAll = 4;

    // So many steps of conjugate gradients find negative curvature down to about 1e-4 of the largest.
    private const int UnmovedDirections = 200;

    // A start is refuted for a named method only by a Newton step of this share of a variable, or of 1.
    private const double DistantShare = 1e-2;

    private readonly Run run;
    private readonly SeededRandom random = new(seed: 0);
    private readonly Neighbourhood around;
    private readonly DiagonalCurvature diagonal;
    private readonly SaddleTest saddles;
    private readonly NewtonStepTest stepTest;
    private readonly NewtonSearch search;
    private readonly ConjugateDirections directions;
    private bool isStuck;

    public Judge(Run run, Yardstick yardstick)
    {
        this.run = run;
        around = new Neighbourhood(run, yardstick);
        diagonal = new DiagonalCurvature(around, random);
        saddles = new SaddleTest(around, diagonal);
        stepTest = new NewtonStepTest(around);
        search = new NewtonSearch(run, yardstick);
        Scale = run.Workspace.Borrow(run.Size);
        directions = new ConjugateDirections(around, Scale);
    }

    /// <summary>About the inverse of the Hessian's diagonal, where it was last measured.</summary>
    public ArraySegment<double> Scale { get; }

    /// <summary>Whether a variable was free to move at the latest point, and had some effect on f.</summary>
    public bool IsFree(int variable) => !around.IsHeld(variable);

    /// <summary>Measures <see cref="Scale"/> alone, and returns whether that was possible.</summary>
    /// <param name="point">With its value and gradient.</param>
    /// <param name="keepsSymmetry">Whether variables with the same value are to get the same scale.</param>
    public bool MeasureScale(Point point, bool keepsSymmetry)
    {
        around.MoveTo(point);
        if (!diagonal.Measure(keepsSymmetry))
        {
            return false;
        }

        diagonal.WriteScale(Scale);
        return true;
    }

    /// <summary>Judges a point, which may be moved to a lower one. Each move is an iteration of the run.</summary>
    /// <param name="point">With its value and gradient.</param>
    /// <param name="mostDirections">How many products with the Hessian each stage may spend.</param>
    public Verdict Examine(Point point, int mostDirections)
    {
        if (!MeasureScale(point, keepsSymmetry: false))
        {
            return new Verdict(Finding.Obstructed);
        }

        if (around.ContradictsGradient && run.Capabilities.HasGradient)
        {
            return new Verdict(Finding.WrongGradient);
        }

        var plateau = new PlateauTest(around);
        plateau.Run(diagonal.Curvatures);
        if (plateau.SlidesToBounds())
        {
            return new Verdict(Finding.LowerPoint);
        }

        BeginDirections();
        Finding finding = Decide(mostDirections);
        if (finding == Finding.Minimum && plateau.IsUnresolved)
        {
            finding = Finding.Unresolved;
        }

        return new Verdict(finding == Finding.Minimum && plateau.Faded.Count > 0 ? Finding.Plateau : finding)
        {
            Gain = directions.Gain,
            LeastCurvature = directions.LeastCurvature,
            IsLimitedByRounding = isStuck,
            IsRough = around.IsRough,
            IsDegenerate = saddles.HasFoundFlatness || diagonal.HasLengthenedProbes,
            Faded = plateau.Faded,
        };
    }

    /// <summary>Whether a point is plainly no minimum, which takes a lower point to show. It is not moved.</summary>
    public bool Refutes(Point point, int mostDirections)
    {
        if (!MeasureScale(point, keepsSymmetry: false))
        {
            return false;
        }

        new PlateauTest(around).Run(diagonal.Curvatures);
        BeginDirections();
        directions.FollowGradient(RoughResidual, mostDirections);
        ExploreCurvature(mostDirections);
        ReadOnlySpan<double> step = directions.NewtonStep;
        for (int i = 0; i < step.Length; i++)
        {
            if (Math.Abs(step[i]) > DistantShare * Math.Max(Math.Abs(point.X[i]), 1))
            {
                return around.FallsAlong(Math.Min(1, 1 / around.RelativeLength(step)), step);
            }
        }

        return saddles.FindsWayDown(directions);
    }

    private void BeginDirections()
    {
        around.MakeRoom();
        saddles.Reset();
        isStuck = false;
        directions.Begin();
    }

    private Finding Decide(int mostDirections)
    {
        directions.FollowGradient(RoughResidual, mostDirections / 2);
        if (stepTest.MayBeFinal(directions))
        {
            ExploreCurvature(mostDirections);
        }

        if (stepTest.MayBeFinal(directions))
        {
            if (saddles.FindsWayDown(directions))
            {
                return MoveToLowest();
            }

            bool changesDigits = around.RelativeLength(directions.NewtonStep) > SixthDigit * around.Yardstick.Slack;
            if (changesDigits && run.Size <= BudgetsForAll * mostDirections)
            {
                directions.FollowGradient(FineResidual, mostDirections);
            }

            if (stepTest.TryAsFinal(directions, out bool isSingular))
            {
                return isSingular && saddles.FallsBeyond(directions.NewtonStep) ? MoveToLowest() : Finding.Minimum;
            }
        }

        directions.FollowGradient(FineResidual, mostDirections);
        if (directions.LeastCurvature < SaddleTest.WeakCurvature)
        {
            directions.FollowRandom(random, RandomResidual, mostDirections);
        }

        return search.Improve(around.Centre, directions.NewtonStep, directions.Gain) ?? DecideWhenStuck(mostDirections);
    }

    private void ExploreCurvature(int mostDirections)
    {
        // A descent slides off a saddle unless it began on one. Of a variable that never moved, it has shown nothing.
        bool isAnyUnmoved = false;
        ReadOnlySpan<double> x = around.Centre.X;
        ReadOnlySpan<double> start = run.Start;
        for (int i = 0; i < x.Length && !isAnyUnmoved; i++)
        {
            isAnyUnmoved = x[i] == start[i] && !around.IsHeld(i);
        }

        directions.FollowRandom(random, RandomResidual, Math.Max(mostDirections, isAnyUnmoved ? UnmovedDirections : 0));
        if (directions.LeastCurvature < IllConditioned && run.Size <= BudgetsForAll * mostDirections)
        {
            directions.FollowRandom(random, remainder: 0, run.Size);
        }
    }

    // No step helps. That is a minimum to within rounding only if the gradient does not promise more.
    private Finding DecideWhenStuck(int mostDirections)
    {
        isStuck = true;
        double promised = around.IsRough ? directions.Gain : directions.ReliableGain;
        if (stepTest.IsSignificant(promised) || directions.IsObstructed)
        {
            return Finding.Obstructed;
        }

        ExploreCurvature(mostDirections);
        bool hasWayDown = saddles.FindsWayDown(directions) || saddles.FallsBeyond(directions.NewtonStep);
        return hasWayDown ? MoveToLowest() : Finding.Minimum;
    }

    private Finding MoveToLowest()
    {
        around.AdoptLowest();
        return Finding.LowerPoint;
    }
}
