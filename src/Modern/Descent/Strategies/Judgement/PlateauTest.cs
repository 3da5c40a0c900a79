using Descent.Engine;

namespace Descent.Judgement;

/// <summary>
/// Looks into the variables that have next to no effect on f, by moving them ever further to either side. Such a
/// variable may have a far larger scale than was thought, be unused, or lie on the level floor of a function such as
/// max(0, x)². Or its effect has faded away, as that of b in exp(-b t): then the point is on a plateau, not at a
/// minimum.
/// </summary>
internal sealed class PlateauTest(Neighbourhood around)
{
    // A variable has next to no effect if a change of its own size alters f by what does not count as a fall, and by
    // less than this share of a tiny f. Near underflow, the judge's products of small numbers would vanish.
    private const double OwnDigits = 1e-10;
    private const double NearUnderflow = 1e-270;

    // Curvature from differences of differences, 1e-4 and at most 1e-2 long, has 1e6 times the rounding of f; more
    // where the differences have just had to change their steps.
    private const double SecondDifferenceNoise = 1e8;

    // A level floor ends abruptly: the first few slopes that bisection finds at its edge are all above this share
    // of f's height. A fading one ends in underflow, or in the last bit of a function such as tanh.
    private const int EdgeSlopes = 5;
    private const int MostBisections = 60;
    private const double AbruptEdge = 1e-9;
    private const double AbruptRise = 1e-12;

    // In units of the variable's size. They crowd near 1, where it passes through zero, and then cover every scale.
    private static readonly double[] Distances =
        [0.1, 0.3, 0.6, 0.9, 0.99, 1, 2, 4, 10, 30, 100, 1e3, 1e6, 1e9, 1e12, 1e15];

    private readonly List<Suspect> suspects = [];
    private double[] offset = [];
    private double[]? toBounds;

    /// <summary>The variables whose effect has faded. They are held from here on.</summary>
    public List<int> Faded { get; } = [];

    /// <summary>Whether rounding in the values hides all that the variables do at their own scale.</summary>
    public bool IsUnresolved { get; private set; }

    /// <summary>Ends early if it comes upon a lower point, which the neighbourhood then has.</summary>
    public void Run(ReadOnlySpan<double> curvatures)
    {
        FindSuspects(curvatures);
        if (suspects.Count == 0)
        {
            return;
        }

        offset = new double[curvatures.Length];
        if (WalkFindsLower(side: 1) || WalkFindsLower(side: -1))
        {
            return;
        }

        Yardstick yardstick = around.Yardstick;
        double value = around.Centre.Value;
        IsUnresolved = !around.Run.Capabilities.HasGradient
            && suspects.Count == curvatures.Length
            && suspects.Exists(suspect => suspect.Walls == 2)
            && yardstick.Height(value) < yardstick.Noise(value);

        // A variable with a rise on both sides has a minimum between them, however slight.
        suspects.RemoveAll(suspect => suspect.Walls == 2 && around.Centre.Gradient[suspect.Variable] != 0);
        suspects.ForEach(suspect => around.Hold(suspect.Variable));
        suspects.RemoveAll(suspect => suspect.Walls == 2 || !suspect.HasSlope);

        // A sum of squares can go no lower than zero, however it got there.
        if (around.Run.Evaluator.SumOfSquares is not null && value >= 0 && value <= yardstick.Insignificant(value))
        {
            return;
        }

        BisectEdges();
        Faded.AddRange(suspects.Where(suspect => suspect.IsFading).Select(suspect => suspect.Variable));
    }

    /// <summary>
    /// Moves the centre if variables fall all the way to their bounds, however slightly, and says whether so.
    /// </summary>
    public bool SlidesToBounds()
    {
        if (toBounds is null || around.HasLowerPoint)
        {
            return false;
        }

        Point probe = around.Visit(1, toBounds);
        bool isNoHigher = probe.IsFinite && probe.Value <= around.Centre.Value;
        if (isNoHigher)
        {
            around.Run.BeginIteration();
            around.Centre.CopyFrom(probe);
            around.Run.EndIteration(around.Centre.Estimate);
        }

        return isNoHigher;
    }

    private void FindSuspects(ReadOnlySpan<double> curvatures)
    {
        double value = around.Centre.Value;
        double insignificant = around.Yardstick.Insignificant(value);
        if (value != 0)
        {
            insignificant = Math.Min(insignificant, OwnDigits * Math.Abs(value));
        }

        double noEffect = Yardstick.Margin * (insignificant + around.Yardstick.Noise(value)) + NearUnderflow;
        if (!around.Run.Capabilities.HasGradient)
        {
            noEffect += SecondDifferenceNoise * around.Yardstick.Noise(value);
        }

        ReadOnlySpan<double> sizes = around.Sizes();
        ReadOnlySpan<double> gradient = around.Centre.Gradient;
        for (int i = 0; i < curvatures.Length; i++)
        {
            double size = sizes[i];
            double slope = gradient[i];
            if (!around.IsHeld(i) && (curvatures[i] * size + Math.Abs(slope)) * size <= noEffect)
            {
                // In x² y² at x = 0, y does not matter either, but it does again as soon as x moves.
                bool hasDied = around.Yardstick.MatteredAtStart(i) && !around.HasResponded(i);
                suspects.Add(new Suspect(i, slope > 0 ? -size : size)
                {
                    HasSlope = slope != 0 || hasDied,
                    WasFalling = slope != 0,
                });
            }
        }
    }

    // All walk at once. Each stops at a wall: a derivative that points back, or the end of f's domain.
    private bool WalkFindsLower(int side)
    {
        List<Suspect> walking = [.. suspects];
        double previous = 0;
        foreach (double distance in Distances)
        {
            Array.Clear(offset);
            walking.ForEach(suspect => offset[suspect.Variable] = side * distance * suspect.Downhill);
            Point probe = around.Visit(1, offset);
            if (around.HasLowerPoint)
            {
                return true;
            }

            walking.RemoveAll(suspect => Stops(suspect, probe, side * previous, side * distance));
            if (walking.Count == 0)
            {
                break;
            }

            previous = distance;
        }

        return false;
    }

    private bool Stops(Suspect suspect, Point probe, double from, double to)
    {
        int i = suspect.Variable;
        double slope = probe.Gradient[i] * offset[i];
        bool isOnBound = around.Run.Bounds.Blocks(i, probe.X[i], offset[i]);

        // Where variables walk together, a steep derivative of either sign is part of a wall once f has risen.
        bool pointsBack = slope > 0 && (around.Run.Capabilities.HasGradient || HasRisen(probe));
        bool isWall = pointsBack || !probe.IsFinite || (IsSteep(suspect, probe) && HasRisen(probe));
        suspect.HasSlope |= probe.IsFinite && slope != 0;
        suspect.IsFading |= !isWall && slope < 0;
        if (isWall && (probe.IsFinite || suspect.HasSlope))
        {
            suspect.Walls++;
            suspect.Level = from;
            suspect.Wall = to;
        }

        // The gradient at a bound comes projected, so a slope that presses against it has to be seen just before.
        if (isOnBound && to > 0 && suspect.WasFalling && probe.X[i] != around.Centre.X[i])
        {
            toBounds ??= new double[offset.Length];
            toBounds[i] = offset[i];
        }

        suspect.WasFalling = slope < 0;
        return isWall || isOnBound;
    }

    private bool IsSteep(Suspect suspect, Point probe) =>
        Math.Abs(probe.Gradient[suspect.Variable] * suspect.Downhill)
        > AbruptEdge * around.Yardstick.Height(around.Centre.Value);

    private bool HasRisen(Point probe) =>
        probe.Value > around.Centre.Value + around.Yardstick.Negligible(around.Centre.Value);

    private void BisectEdges()
    {
        bool hasGradient = around.Run.Capabilities.HasGradient;
        double leastRise = AbruptRise * around.Yardstick.Height(around.Centre.Value);
        for (int bisection = 0; bisection < MostBisections; bisection++)
        {
            List<Suspect> level = suspects.FindAll(suspect => !suspect.IsFading && suspect.SlopesSeen < EdgeSlopes);
            if (level.Count == 0)
            {
                return;
            }

            Array.Clear(offset);
            level.ForEach(suspect => offset[suspect.Variable] = suspect.Middle * suspect.Downhill);
            Point probe = around.Visit(1, offset);
            foreach (Suspect suspect in level)
            {
                // Differences widen until they reach the wall, so without a gradient the rise stands in for the slope.
                double slope = hasGradient ? probe.Gradient[suspect.Variable] : probe.Value - around.Centre.Value;
                bool isSteep = hasGradient ? IsSteep(suspect, probe) : Math.Abs(slope) > leastRise;
                bool hasSlope = slope != 0 && probe.IsFinite;
                suspect.SlopesSeen += hasSlope ? 1 : 0;
                suspect.IsFading = suspect.Walls == 0 || (hasSlope && !isSteep);
                if (slope == 0)
                {
                    suspect.Level = suspect.Middle;
                }
                else
                {
                    suspect.Wall = suspect.Middle;
                }
            }
        }
    }

    /// <param name="Variable">Its index.</param>
    /// <param name="Downhill">A change of its own size, signed so that f does not rise.</param>
    private sealed record Suspect(int Variable, double Downhill)
    {
        public bool HasSlope { get; set; }

        public int SlopesSeen { get; set; }

        public bool WasFalling { get; set; }

        public bool IsFading { get; set; }

        /// <summary>On how many sides f rises.</summary>
        public int Walls { get; set; }

        /// <summary>The last distance before the wall, as a multiple of <see cref="Downhill"/>.</summary>
        public double Level { get; set; }

        public double Wall { get; set; }

        public double Middle => (Level + Wall) / 2;
    }
}
