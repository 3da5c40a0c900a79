using Descent.Engine;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>
/// Probes f around the point that is being judged, inside the bounds. It keeps the lowest probe, and compares values
/// with gradients on the way, which tells rounding, kinks and wrong gradients apart.
/// </summary>
internal sealed class Neighbourhood(Run run, Yardstick yardstick)
{
    // On a parabola the trapezoidal rule gives f's change exactly. Its error, as a share of the curvature term, is up
    // to a half at a kink or a minimum of higher order, and can be far more only by rounding or a wrong gradient.
    private const double SmoothError = 1e-2;
    private const double ImpossibleError = 10;
    private const double NoiseMargin = 4;

    // A walk along a line lengthens its step fast while f shows no change, and more slowly once f falls.
    private const double BlindGrowth = 100;
    private const double Growth = 4;
    private const int MostStrides = 60;

    // A walk ends once f has fallen over this share of the variables; a descent does better from there.
    private const double FarEnough = 0.09;

    // Differences are taken from here: the centre, or a point just inside a bound that it touches.
    private readonly Point origin = new(run);
    private readonly Point probe = new(run);
    private readonly ArraySegment<double> lowestX = run.Workspace.Borrow(run.Size);
    private readonly ArraySegment<double> scratch = run.Workspace.Borrow(run.Size);
    private readonly bool[] isHeld = new bool[run.Size];
    private readonly bool[] hasResponded = new bool[run.Size];
    private bool mayHoldAny;
    private int silentCount;
    private double lowestValue;
    private double ignoredFall;

    public Run Run => run;

    public Yardstick Yardstick => yardstick;

    /// <summary>Room for a vector that is needed for a moment.</summary>
    public Span<double> Scratch => scratch.View();

    public Point Centre { get; private set; } = null!;

    /// <summary>The relative length of a difference of gradients: longer if these are differences themselves.</summary>
    public double ProbeShare { get; } = run.Capabilities.HasGradient ? 1e-6 : 1e-4;

    /// <summary>Whether some probe has shown that f is not a parabola even at close range.</summary>
    public bool IsRough { get; private set; }

    /// <summary>Whether f's values have shown a slope that its gradient does not have.</summary>
    public bool ContradictsGradient { get; private set; }

    public bool HasLowerPoint => lowestValue < ClearlyLower;

    private double ClearlyLower => yardstick.ClearlyBelow(Centre.Value) - ignoredFall;

    /// <summary>Whether a variable is out of the question: fixed, pressed against a bound, or without effect.</summary>
    public bool IsHeld(int variable) => isHeld[variable];

    public void IgnoreFallsBelow(double fall) => ignoredFall = fall;

    public void Hold(int variable)
    {
        isHeld[variable] = true;
        mayHoldAny = true;
    }

    /// <summary>Sets the components of the held variables to zero, and returns how many are free.</summary>
    public int ClearHeld(Span<double> vector)
    {
        int free = vector.Length;
        for (int i = 0; mayHoldAny && i < vector.Length; i++)
        {
            if (isHeld[i])
            {
                vector[i] = 0;
                free--;
            }
        }

        return free;
    }

    /// <summary>Whether some probe has changed the derivative by this variable at all.</summary>
    public bool HasResponded(int variable) => hasResponded[variable];

    public double Size(int variable) => yardstick.Size(variable, Centre.X.View()[variable]);

    /// <summary>The sizes of all the variables, valid until the next use of <see cref="Scratch"/>.</summary>
    public ReadOnlySpan<double> Sizes()
    {
        yardstick.WriteSizes(Centre.X, Scratch);
        return Scratch;
    }

    public double RelativeLength(ReadOnlySpan<double> step) => yardstick.RelativeLength(Centre.X, step);

    public void MoveTo(Point centre)
    {
        Centre = centre;
        lowestValue = centre.Value;
        ignoredFall = 0;
        IsRough = false;
        ContradictsGradient = false;
        origin.CopyFrom(centre);
        Array.Clear(isHeld);
        Array.Clear(hasResponded);
        mayHoldAny = run.IsBounded;
        silentCount = run.Size;
        bool touchesBound = false;
        for (int i = 0; run.IsBounded && i < run.Size; i++)
        {
            isHeld[i] = run.Bounds.Lower(i) == run.Bounds.Upper(i);
            touchesBound |= IsOnBound(i);
        }

        // The centre's own gradient is projected, and differences need the whole of it.
        if (touchesBound)
        {
            origin.Value = run.ValueAndGradient(origin.X, origin.Gradient);
        }
    }

    /// <summary>
    /// Holds each variable that the gradient presses against its bound, both there and at the last probe.
    /// </summary>
    public void HoldPressedVariables()
    {
        for (int i = 0; run.IsBounded && i < run.Size; i++)
        {
            double x = Centre.X[i];
            isHeld[i] |= run.Bounds.Blocks(i, x, -origin.Gradient[i]) && run.Bounds.Blocks(i, x, -probe.Gradient[i]);
        }
    }

    /// <summary>
    /// Moves the origin of the differences off the bounds, so that free variables can be probed both ways.
    /// </summary>
    public void MakeRoom()
    {
        bool hasMoved = false;
        Span<double> x = origin.X;
        for (int i = 0; run.IsBounded && i < run.Size; i++)
        {
            double margin = Math.Min(ProbeShare * Size(i), (run.Bounds.Upper(i) - run.Bounds.Lower(i)) / 2);
            double inside = Math.Min(Math.Max(x[i], run.Bounds.Lower(i) + margin), run.Bounds.Upper(i) - margin);
            if (!isHeld[i] && inside != x[i])
            {
                x[i] = run.Bounds.Clamp(i, inside);
                hasMoved = true;
            }
        }

        if (hasMoved)
        {
            origin.Value = run.ValueAndGradient(origin.X, origin.Gradient);
            Offer(origin);
        }
    }

    /// <summary>
    /// Writes the change of the gradient over a short step, which is replaced by the step that was really made.
    /// Returns false if the probe is outside f's domain.
    /// </summary>
    public bool Differentiate(Span<double> step, Span<double> change)
    {
        ProbeFromOrigin(1, step);
        Vectors.Subtract(probe.X, origin.X, step);
        Vectors.Subtract(probe.Gradient, origin.Gradient, change);
        ClearHeld(change);
        double curvatureTerm = Vectors.Dot(step, change);
        if (!double.IsFinite(curvatureTerm))
        {
            // An infinite derivative at a bound, as of √x at 0, tells nothing of the other variables.
            for (int i = 0; i < change.Length; i++)
            {
                change[i] = double.IsInfinity(origin.Gradient[i]) ? 0 : change[i];
            }

            curvatureTerm = Vectors.Dot(step, change);
        }

        NoteResponses(change);
        if (!double.IsFinite(probe.Value) || !double.IsFinite(curvatureTerm))
        {
            return false;
        }

        CompareValues(step, Math.Abs(curvatureTerm));
        return true;
    }

    /// <summary>Evaluates the centre plus a multiple of a direction, moved inside the bounds.</summary>
    public Point Visit(double multiple, ReadOnlySpan<double> direction)
    {
        Vectors.AddScaled(Centre.X, multiple, direction, probe.X);
        Confine(probe.X);
        run.Evaluate(probe);
        Offer(probe);
        return probe;
    }

    /// <summary>
    /// Walks out along a line, from this multiple of its direction, until f rises. Returns whether it fell.
    /// </summary>
    public bool FallsAlong(double multiple, ReadOnlySpan<double> direction)
    {
        double negligible = yardstick.Negligible(Centre.Value);
        double unitLength = RelativeLength(direction);
        double reached = Centre.Value;
        for (int stride = 0; stride < MostStrides; stride++)
        {
            Point point = Visit(multiple, direction);
            bool hasFallen = point.Value < ClearlyLower;
            bool isFar = Math.Abs(multiple) * unitLength >= FarEnough;
            bool isFalling = multiple * Vectors.Dot(point.Gradient, direction) < 0;
            if (!(point.Value <= reached + negligible) || (isFar && (hasFallen || !isFalling)))
            {
                break;
            }

            reached = Math.Min(reached, point.Value);
            multiple *= hasFallen ? Growth : BlindGrowth;
        }

        return HasLowerPoint;
    }

    /// <summary>Moves the centre to the lowest probe, as an iteration of the run.</summary>
    public void AdoptLowest()
    {
        run.BeginIteration();
        lowestX.CopyTo(Centre.X);
        run.Evaluate(Centre);
        run.EndIteration(Centre.Estimate);
    }

    private bool IsOnBound(int i) => Centre.X[i] <= run.Bounds.Lower(i) || Centre.X[i] >= run.Bounds.Upper(i);

    private void NoteResponses(ReadOnlySpan<double> change)
    {
        for (int i = 0; silentCount > 0 && i < change.Length; i++)
        {
            if (!hasResponded[i] && change[i] != 0)
            {
                hasResponded[i] = true;
                silentCount--;
            }
        }
    }

    private void Confine(Span<double> x)
    {
        if (run.IsBounded)
        {
            run.Bounds.Project(x);
        }
    }

    private void ProbeFromOrigin(double multiple, ReadOnlySpan<double> step)
    {
        Vectors.AddScaled(origin.X, multiple, step, probe.X);
        Confine(probe.X);
        probe.Value = run.ValueAndGradient(probe.X, probe.Gradient);
        Offer(probe);
    }

    private void Offer(Point point)
    {
        if (point.Value < lowestValue && point.Value < ClearlyLower)
        {
            lowestValue = point.Value;
            point.X.CopyTo(lowestX);
        }
    }

    /// <summary>
    /// f's change from the origin to the probe, less what the trapezoidal rule makes of the two gradients.
    /// </summary>
    private double TrapezoidError()
    {
        Span<double> move = Scratch;
        Vectors.Subtract(probe.X, origin.X, move);
        double implied = (Vectors.Dot(move, origin.Gradient) + Vectors.Dot(move, probe.Gradient)) / 2;
        if (double.IsNaN(implied))
        {
            // The infinite derivative of a variable that has not moved does not count.
            implied = 0;
            for (int i = 0; i < move.Length; i++)
            {
                implied += move[i] == 0 ? 0 : move[i] * (origin.Gradient[i] + probe.Gradient[i]) / 2;
            }
        }

        return probe.Value - origin.Value - implied;
    }

    private void CompareValues(ReadOnlySpan<double> step, double curvatureTerm)
    {
        double error = TrapezoidError();
        double size = Math.Abs(error);
        if (!(size > yardstick.Noise(Centre.Value)) || double.IsInfinity(size) || ContradictsGradient)
        {
            return;
        }

        if (size <= SmoothError * curvatureTerm)
        {
            // Little of this can be truncation unless the probe is long, and then it is too large to be believed.
            double believable = Rounding.WorstNoise * Math.Abs(Centre.Value);
            yardstick.NoteNoise(Math.Min(NoiseMargin * size, believable), Centre.Value);
        }
        else if (size <= ImpossibleError * curvatureTerm)
        {
            IsRough = true;
        }
        else
        {
            // Unlike rounding, a missing slope gives half the error at half the distance.
            double change = Math.Abs(probe.Value - origin.Value);
            bool isGross = size > SmoothError * change && SmoothError * size > yardstick.Noise(Centre.Value);
            ProbeFromOrigin(0.5, step);
            bool isProportional = Math.Abs(2 * TrapezoidError() - error) <= SmoothError * size;
            ContradictsGradient = isGross && isProportional && probe.Value != origin.Value;
            double most = Rounding.SingleNoise * Math.Max(Math.Abs(Centre.Value), yardstick.Height(Centre.Value));
            if (!ContradictsGradient && size <= most)
            {
                yardstick.NoteNoise(NoiseMargin * size, Centre.Value);
            }
        }
    }
}
