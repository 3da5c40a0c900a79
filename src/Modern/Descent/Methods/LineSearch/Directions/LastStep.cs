using System.Runtime.CompilerServices;
using Descent.Engine;
using Descent.Numerics;

namespace Descent;

/// <summary>What stays the same from one restart to the next, in a form that another thread can hold.</summary>
internal sealed class DirectionBuffers
{
    /// <summary>The direction, which each update replaces.</summary>
    public ArraySegment<double> Direction { get; set; } = ArraySegment<double>.Empty;

    /// <summary>The inverse second derivatives; empty for none.</summary>
    public ArraySegment<double> Scale { get; set; } = ArraySegment<double>.Empty;
}

/// <summary>The two ends of the step just made. Gradients are projected onto the bounds.</summary>
public readonly ref struct LastStep
{
    internal LastStep(Point from, Point to, DirectionBuffers buffers)
    {
        From = from;
        To = to;
        Buffers = buffers;
    }

    /// <summary>Where the step began.</summary>
    public ReadOnlySpan<double> PreviousX => From.X.View();

    /// <summary>The gradient where the step began.</summary>
    public ReadOnlySpan<double> PreviousGradient => From.Gradient.View();

    /// <summary>The current point.</summary>
    public ReadOnlySpan<double> X => To.X.View();

    /// <summary>The gradient at the current point.</summary>
    public ReadOnlySpan<double> Gradient => To.Gradient.View();

    /// <summary>The scale given at the latest restart.</summary>
    public ReadOnlySpan<double> Scale => Buffers.Scale.View();

    internal Point From { get; }

    internal Point To { get; }

    internal DirectionBuffers Buffers { get; }

    /// <summary>Writes the step s, the change y of the gradient, and the gradient g.</summary>
    [MethodImpl(Lanes.Inline)]
    internal void Write<TLanes>(Span<double> s, Span<double> y, Span<double> g)
        where TLanes : struct, ILanes<TLanes, double>
    {
        ReadOnlySpan<double> x = X;
        ReadOnlySpan<double> previousX = PreviousX;
        ReadOnlySpan<double> gradient = Gradient;
        ReadOnlySpan<double> previousGradient = PreviousGradient;
        int i = 0;
        for (; i <= x.Length - Lanes.Width; i += Lanes.Width)
        {
            (TLanes.Load(x, i) - TLanes.Load(previousX, i)).Store(s, i);
            (TLanes.Load(gradient, i) - TLanes.Load(previousGradient, i)).Store(y, i);
            TLanes.Load(gradient, i).Store(g, i);
        }

        for (; i < x.Length; i++)
        {
            s[i] = x[i] - previousX[i];
            y[i] = gradient[i] - previousGradient[i];
            g[i] = gradient[i];
        }
    }
}
