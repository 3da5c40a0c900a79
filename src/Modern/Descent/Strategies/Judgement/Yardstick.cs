using System.Numerics.Tensors;
using Descent.Engine;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>The point where a search began, and f there in the sign that is minimised.</summary>
internal sealed record SearchOrigin(double[] Start, double Value);

/// <summary>
/// What counts as a small change of f and of each variable. A variable is measured against its own size, and f against
/// how far it has fallen, so neither depends on units or on a constant added to f.
/// </summary>
/// <remarks>
/// A distant start would make every change look small. So the start's sizes count for at most 1, and the fall for at
/// most |f| or 1. These caps only ever ask for more digits, and where rounding cannot give them they are not required.
/// </remarks>
internal sealed class Yardstick
{
    /// <summary>A gain or a fall counts only if it is this many negligible ones, as a last step will take it.</summary>
    public const double Margin = 100;

    // A change of f below this share of its height is not worth a step: about seven digits of the variables.
    private const double NegligibleShare = 1e-14;

    // A variable near zero is measured against no more than this many times the change that would undo f's fall.
    private const double WidestFloor = 100;

    // A tolerance looser than the usual one relaxes the digits that are asked for, by two at most.
    private const double MostSlack = 100;

    private readonly Point start;
    private readonly double[] firstPoint;
    private readonly ArraySegment<double> floors;
    private MeasuredNoise measuredNoise;

    /// <param name="run">The run whose answers are measured.</param>
    /// <param name="start">Its start, evaluated.</param>
    /// <param name="origin">Where the whole search began, if this run only goes on from the end of another.</param>
    public Yardstick(Run run, Point start, SearchOrigin? origin = null)
    {
        firstPoint = origin?.Start ?? run.Start;
        StartValue = Math.Max(origin?.Value ?? start.Value, start.Value);
        this.start = start;
        Slack = Math.Clamp(run.Tolerance / Run.DefaultTolerance, 1, MostSlack);
        floors = run.Workspace.Borrow(run.Size);
        Reset();
    }

    public double StartValue { get; }

    /// <summary>The factor by which the accuracy of the variables may be relaxed.</summary>
    public double Slack { get; }

    /// <summary>Forgets what was learnt on the way to an earlier answer.</summary>
    public void Reset()
    {
        measuredNoise = default;
        Span<double> sizes = floors;
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = firstPoint[i] == 0 ? 1 : Math.Min(Math.Abs(firstPoint[i]), 1);
        }
    }

    public bool MatteredAtStart(int variable) => start.Gradient[variable] != 0;

    public void NoteNoise(double noise, double value) => measuredNoise.Note(noise, value);

    /// <summary>The size of a variable that has this value; never zero.</summary>
    public double Size(int variable, double x) => Math.Max(Math.Abs(x), floors.View()[variable]);

    /// <summary>The sizes of all the variables.</summary>
    public void WriteSizes(ReadOnlySpan<double> x, Span<double> sizes)
    {
        TensorPrimitives.Abs(x, sizes);
        TensorPrimitives.Max(sizes, floors.View(), sizes);
    }

    /// <summary>The largest change that a step makes in any variable, relative to that variable's size.</summary>
    public double RelativeLength(ReadOnlySpan<double> x, ReadOnlySpan<double> step) =>
        Vectors.LargestRatio(step, x, floors.View());

    /// <summary>The scale of the differences in f that matter, where f has this value.</summary>
    public double Height(double value) => Math.Min(Math.Abs(StartValue - value), Math.Max(Math.Abs(value), 1));

    public double Noise(double value) => Math.Max(Rounding.UsualNoise * Math.Abs(value), measuredNoise.At(value));

    /// <summary>A fall of f that is too small to matter, whether or not rounding hides it.</summary>
    public double Insignificant(double value) => NegligibleShare * Slack * Slack * Height(value);

    /// <summary>A fall of f that is too small to matter or to be believed.</summary>
    public double Negligible(double value) => Insignificant(value) + Noise(value);

    /// <summary>What another value must be below to count as lower than this one.</summary>
    public double ClearlyBelow(double value) => value - Margin * Insignificant(value) - Noise(value);

    /// <summary>Learns which variables near zero work on a finer scale than their start suggested.</summary>
    public void NoteCurvatures(ReadOnlySpan<double> curvatures, double value)
    {
        double height = Math.Max(Height(value), Math.Abs(value));
        Span<double> sizes = floors;
        for (int i = 0; i < sizes.Length && height > 0; i++)
        {
            if (curvatures[i] * sizes[i] * sizes[i] > WidestFloor * WidestFloor * height)
            {
                double width = WidestFloor * Math.Sqrt(height / curvatures[i]);
                sizes[i] = width > 0 ? width : sizes[i];
            }
        }
    }
}
