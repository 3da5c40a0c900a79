namespace Descent.Methods.SmallProblems;

/// <summary>An objective that may be a sum of squares, and can then show its terms.</summary>
internal interface ISumOfSquares
{
    /// <summary>While this is set, every evaluation of the gradient refills it, always in the same order. It stays empty if there are no squares.</summary>
    List<Residual>? Residuals { get; set; }
}

/// <summary>The term weight · value² of a sum of squares.</summary>
internal readonly record struct Residual(double Value, double Weight);
