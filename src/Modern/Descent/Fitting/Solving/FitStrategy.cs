using Descent.Fitting.Search;
using Descent.Fitting.Statistics;
using Descent.Numerics;

namespace Descent.Fitting.Solving;

/// <summary>
/// The plan of a fit: descend from the caller's start; where there is none, or it leads to no clear minimum, search
/// on a sample of the rows and refine the best few candidates on them all; then choose, and keep the rivals.
/// </summary>
internal sealed class FitStrategy
{
    private const int MostRefined = 5;
    private const int MostExamined = 25;

    // On the sample, a candidate this many residual variances above the best may still win on all the rows.
    private const double CandidateMargin = 20;

    // Two ends of descents whose parameters agree to this share are at one minimum.
    private const double SameParameters = 1e-2;

    // How many guesses, and how large a random change of the answer, show the rank that the model usually has.
    private const int OrdinaryGuesses = 12;
    private const double OrdinaryChange = 0.1;

    // The share of rows that the second search of a robust fit leaves out as possible outliers.
    private const double TrimmedShare = 0.25;

    private readonly FitSettings settings;
    private readonly double[] given;
    private readonly Incumbent incumbent;
    private SearchSpace? space;

    /// <param name="problem">The fit, by least squares.</param>
    /// <param name="given">The fixed values and the caller's start, with NaN where there is none.</param>
    /// <param name="settings">The loss, and when to search.</param>
    public FitStrategy(FitProblem problem, double[] given, FitSettings settings)
    {
        this.given = given;
        this.settings = settings;
        Problem = problem;
        double[] first = Array.ConvertAll(given, value => double.IsNaN(value) ? 0 : value);
        problem.Bounds.Project(first);
        incumbent = new Incumbent(first);
    }

    /// <summary>The fit with what has been learnt of it: its linear parameters, and the scale of its loss.</summary>
    public FitProblem Problem { get; private set; }

    /// <summary>The best parameters so far.</summary>
    public double[] Best => incumbent.Parameters;

    /// <summary>Whether the answer came from a search although every parameter had a start.</summary>
    public bool LeftTheStart { get; private set; }

    /// <summary>Other answers that were refined, of which some may be as good.</summary>
    public List<Answer> Rivals { get; } = [];

    private SearchSpace Space => space ??= new SearchSpace(Problem with { Loss = null }, given, settings.Seed);

    /// <summary>The answer, or null if the model is not finite at any guess.</summary>
    public Answer? Solve()
    {
        int[] nonlinear = Problem.Nonlinear;
        double[] start = [.. incumbent.Parameters];
        bool hasWholeStart = !Array.Exists(nonlinear, j => double.IsNaN(given[j]));
        Answer? fromStart = null;
        if (hasWholeStart)
        {
            fromStart = Refine([WithLinearParameters(start)])[0];
        }
        else if (Array.Exists(nonlinear, j => !double.IsNaN(given[j])))
        {
            fromStart = Choose(Search(given, seed: null));
        }

        bool keepsStart = fromStart is { IsRegular: true } && settings.Search != FitSearch.Global;
        bool cannotSearch = nonlinear.Length == 0 || settings.Search == FitSearch.Never;
        if (cannotSearch || (keepsStart && settings.Search == FitSearch.WhenNeeded))
        {
            return fromStart;
        }

        List<Answer> found = Search(Space.Blank, hasWholeStart ? start : null);
        Answer? searched = Choose(found);
        bool isImproved = searched is not null && !keepsStart && (fromStart is null || Improves(searched, fromStart));
        Answer? answer = isImproved ? searched : fromStart;
        LeftTheStart = isImproved && hasWholeStart;
        if (!double.IsFinite(answer?.Norm ?? double.NaN))
        {
            MostlyFinite().CopyTo(incumbent.Parameters, 0);
            return null;
        }

        if (answer is { IsRegular: true } && Problem.Nonlinear.Length > 0)
        {
            Rivals.AddRange(found);
            Rivals.AddRange(Refine([.. Space.Symmetries.Twins(answer.Parameters).Take(1)]));
        }

        return answer;
    }

    private bool Improves(Answer searched, Answer fromStart)
    {
        bool isLower = searched.Norm < fromStart.Norm && !Ties.AreEqual(Problem, searched, fromStart);
        bool isSounder = (searched.IsMinimum && !fromStart.IsMinimum) || (searched.IsRegular && !fromStart.IsRegular);
        return isLower || (isSounder && Ties.IsAsGood(Problem, searched, fromStart));
    }

    /// <summary>Solves for the linear parameters that have no start.</summary>
    private double[] WithLinearParameters(double[] start)
    {
        int[] missing = Array.FindAll(Problem.Free, j => double.IsNaN(given[j]));
        if (missing.Length == 0 || missing.Length == Problem.Free.Length)
        {
            return start;
        }

        return new LocalFit(Problem with { Free = missing }, incumbent: null).From(start).Parameters;
    }

    private List<Answer> Search(double[] template, double[]? seed)
    {
        Problem = Problem with { KnownLinear = Space.Sample.KnownLinear };
        List<double[]> starts = Candidates(Space, template, seed);
        if (settings.Loss != Loss.Squares && starts.Count > 0)
        {
            // Outliers can draw least squares to the wrong minimum, so search again without the likeliest ones.
            double[] deviations = Problem.Curve.PredictorColumns is [int column]
                ? Samples.Roughness(Problem.Data, column)
                : CurveResiduals.Of(Problem, starts[0]);
            FitProblem trimmed = Problem with
            {
                Data = Samples.Trimmed(Problem.Data, deviations, TrimmedShare),
                Loss = null,
            };
            starts.AddRange(Candidates(new SearchSpace(trimmed, given, settings.Seed), template, seed));
        }

        return Refine(starts);
    }

    /// <summary>The distinct ends of a search that may be the best, each in its plainest form.</summary>
    private List<double[]> Candidates(SearchSpace within, double[] template, double[]? seed)
    {
        int[] nonlinear = within.Sample.Nonlinear;
        if (nonlinear.Length == 0)
        {
            return [[.. incumbent.Parameters]];
        }

        List<Candidate> ends = new StartSearch(within, incumbent).Run(template, seed, settings.Search == FitSearch.Global);
        int degrees = Math.Max(1, within.Sample.Data.Rows - Problem.Free.Length);
        double highest = ends.FirstOrDefault()?.Norm * Math.Sqrt(1 + CandidateMargin / degrees) ?? 0;
        highest += Judge.ExactShare * within.Sample.Data.Norm;
        List<double[]> examined = [];
        List<double[]> chosen = [];
        foreach (Candidate end in ends.TakeWhile(end => end.Norm <= highest))
        {
            bool isWorthExamining = end.IsSettled || examined.Count == 0;
            if (!isWorthExamining || examined.Exists(other => Agree(other, end.Parameters)))
            {
                continue;
            }

            examined.Add(end.Parameters);
            double[] plainest = within.Symmetries.Plainest(end.Parameters);
            if (!chosen.Exists(other => Agree(other, plainest)))
            {
                chosen.Add(plainest);
            }

            if (chosen.Count == MostRefined || examined.Count == MostExamined)
            {
                break;
            }
        }

        return chosen;

        bool Agree(double[] a, double[] b) => Array.TrueForAll(
            Problem.Free,
            j => Math.Abs(a[j] - b[j]) <= SameParameters * Math.Abs(a[j]));
    }

    private List<Answer> Refine(List<double[]> starts)
    {
        if (settings.Loss != Loss.Squares && Problem.Loss is null && starts.Count > 0)
        {
            Problem = Problem with { Loss = LossScale.Settle(Problem, settings, starts) };
            incumbent.Forget();
        }

        var local = new LocalFit(Problem, incumbent);
        var judge = new Judge(Problem, OrdinaryPoints);
        return starts.ConvertAll(start => judge.Assess(local.From(start)));
    }

    /// <summary>The lowest answer; but of those that the data cannot tell from it, the soundest and plainest.</summary>
    private Answer? Choose(List<Answer> answers)
    {
        if (answers.MinBy(answer => answer.Norm) is not { } lowest)
        {
            return null;
        }

        Answer[] asGood = [.. answers.Where(answer => Ties.IsAsGood(Problem, answer, lowest)).OrderBy(a => a.Norm)];
        Answer best = Array.Find(asGood, answer => answer.IsMinimum) ?? lowest;
        foreach (Answer other in asGood.Where(other => other.IsMinimum && Ties.AreEqual(Problem, other, best)))
        {
            bool isPlainer = Space.Symmetries.Compare(other.Parameters, best.Parameters) < 0;
            if (other.IsRegular == best.IsRegular ? isPlainer : other.IsRegular)
            {
                best = other;
            }
        }

        return best;
    }

    /// <summary>A guess at which few rows are not finite, so that those few can be named as the cause.</summary>
    private double[] MostlyFinite() => Enumerable.Range(0, OrdinaryGuesses)
        .Select(_ => Space.Guess())
        .MaxBy(guess => CurveResiduals.Of(Problem, guess).Count(double.IsFinite))!;

    private IEnumerable<double[]> OrdinaryPoints(double[] answer)
    {
        var random = new SeededRandom(settings.Seed);
        double[] changed = [.. answer];
        foreach (int j in Problem.Free)
        {
            double size = answer[j] == 0 ? 1 : answer[j];
            changed[j] = Problem.Bounds.Clamp(j, answer[j] + size * OrdinaryChange * random.NextNormal());
        }

        yield return changed;
        for (int i = 0; i < OrdinaryGuesses && Problem.HasData; i++)
        {
            yield return Space.Guess();
        }
    }
}
