namespace Descent.Methods.DerivativeFree;

/// <summary>
/// Walks away from a point along each variable, to both sides and ever further, until f has clearly risen or a bound
/// is met. That finds lower points which close probes miss, the scale on which each variable stands out from the noise,
/// and the variables that have stopped mattering.
/// </summary>
internal sealed class Walls
{
    // Steps grow gently up to the variable's size, and then fast enough to cover every scale.
    private const double NearGrowth = 4;
    private const double FarGrowth = 30;
    private const double Farthest = 1e15;

    // An evaluation may fail by chance, so the domain ends only after this many failures in a row.
    private const int MostFailures = 3;

    // A floor such as max(0, x)² ends abruptly: this share of the variable beyond its edge, f has risen by this share
    // of its height and far above the noise. An effect that fades, as that of b in exp(-b t), has not.
    private const int EdgeBisections = 20;
    private const double BeyondEdge = 1e-3;
    private const double AbruptRise = 1e-12;
    private const double AbruptClearances = 100;

    private readonly BlackBox box;
    private readonly Sample centre;
    private readonly double clear;
    private readonly double[] sizes;
    private readonly List<Walk> walks;

    /// <param name="box">The objective.</param>
    /// <param name="centre">Where the walks begin.</param>
    /// <param name="clear">The least change of f that counts.</param>
    /// <param name="firstShare">The first step, as a share of each variable's size.</param>
    public Walls(BlackBox box, Sample centre, double clear, double firstShare)
    {
        this.box = box;
        this.centre = centre;
        this.clear = clear;
        sizes = box.Sizes(centre.X);
        Lowest = centre;
        walks = [.. from i in box.Free from side in (int[])[1, -1] select new Walk(i, side * firstShare * sizes[i])];
        List<Walk> walking =
            walks.FindAll(walk => !box.Bounds.Blocks(walk.Variable, centre.X[walk.Variable], walk.Step));
        while (walking.Count > 0)
        {
            IEnumerable<Sample> samples = box.SampleMany(walking.Select(w => centre.X.Along(w.Variable, w.Step)));
            walking = [.. samples.Zip(walking).Where(pair => Advance(pair.Second, pair.First)).Select(p => p.Second)];
        }
    }

    private enum End
    {
        /// <summary>The centre lies on the bound.</summary>
        Blocked,
        Rise,
        Undefined,

        /// <summary>f stayed level up to a bound, or for ever.</summary>
        Level,
    }

    /// <summary>The lowest sample that is clearly below the centre, or else the centre.</summary>
    public Sample Lowest { get; private set; }

    public bool HasLowerPoint => Lowest != centre;

    /// <summary>Whether f is undefined right beside the centre.</summary>
    public bool IsAtEdgeOfDomain => walks.Exists(walk => walk.End == End.Undefined && !walk.HasBeenDefined);

    /// <summary>Whether no variable changes f at all.</summary>
    public bool IsLevel => !HasLowerPoint && walks.TrueForAll(walk => walk.End != End.Rise);

    /// <summary>For each variable, the nearest distance at which it clearly changed f; 0 if there is none.</summary>
    public double[] Distances()
    {
        double[] distances = new double[sizes.Length];
        foreach (IGrouping<int, Walk> sides in walks.Where(walk => walk.FirstChange > 0).GroupBy(walk => walk.Variable))
        {
            distances[sides.Key] = sides.Min(walk => walk.FirstChange);
        }

        return distances;
    }

    /// <summary>The variables whose effect fades away towards one side, so that the centre is on a plateau.</summary>
    /// <remarks>The search for where it fades may come upon a lower point.</remarks>
    public List<int> FindFaded()
    {
        IEnumerable<Walk> open = walks.Where(walk => walk.End == End.Level && !walk.HasReachedBound);
        HashSet<int> suspects = [.. open.Select(walk => walk.Variable)];
        List<Walk> walls = walks.FindAll(walk => suspects.Contains(walk.Variable) && walk.End != End.Level);
        return [.. walls.Where(wall => wall.End != End.Blocked && !IsAbrupt(wall)).Select(wall => wall.Variable)];
    }

    /// <summary>Takes note of a sample, and returns whether the walk goes on.</summary>
    private bool Advance(Walk walk, Sample sample)
    {
        int i = walk.Variable;
        double rise = sample.Value - centre.Value;
        walk.HasReachedBound = box.Bounds.Blocks(i, sample.X[i], walk.Step);
        walk.Failures = sample.IsFinite ? 0 : walk.Failures + 1;
        walk.End = sample.IsFinite ? End.Level : End.Undefined;
        if (sample.IsFinite)
        {
            walk.HasBeenDefined = true;
            if (Math.Abs(rise) > clear && walk.FirstChange == 0)
            {
                walk.FirstChange = Math.Abs(sample.X[i] - centre.X[i]);
            }

            if (sample.Value > walk.LowestValue + clear || rise > clear)
            {
                walk.End = End.Rise;
                return false;
            }

            if (rise < -clear)
            {
                walk.LowestValue = Math.Min(walk.LowestValue, sample.Value);
                Lowest = Lowest.OrLower(sample);
            }

            walk.LastLevel = walk.Step;
        }

        double share = Math.Abs(walk.Step) / sizes[i];
        if (walk.HasReachedBound || walk.Failures == MostFailures || !(share < Farthest))
        {
            return false;
        }

        walk.Step *= share < NearGrowth ? NearGrowth : FarGrowth;
        return true;
    }

    private bool IsAbrupt(Walk wall)
    {
        int i = wall.Variable;
        double level = wall.LastLevel;
        double risen = wall.Step;
        for (int bisection = 0; bisection < EdgeBisections; bisection++)
        {
            double middle = (level + risen) / 2;
            if (ChangeAt(middle) > clear)
            {
                risen = middle;
            }
            else
            {
                level = middle;
            }
        }

        double beyond = Math.CopySign(BeyondEdge * Math.Max(sizes[i], Math.Abs(risen)), risen);
        return ChangeAt(risen + beyond) > Math.Max(AbruptRise * box.Height(centre.Value), AbruptClearances * clear);

        double ChangeAt(double step)
        {
            Sample sample = box.Sample(centre.X.Along(i, step));
            Lowest = sample.Value < centre.Value - clear ? Lowest.OrLower(sample) : Lowest;
            return Math.Abs(sample.Value - centre.Value);
        }
    }

    private sealed class Walk(int variable, double step)
    {
        public int Variable => variable;

        public double Step { get; set; } = step;

        public End End { get; set; }

        public bool HasReachedBound { get; set; }

        public int Failures { get; set; }

        public double FirstChange { get; set; }

        public bool HasBeenDefined { get; set; }

        public double LastLevel { get; set; }

        public double LowestValue { get; set; } = double.PositiveInfinity;
    }
}
