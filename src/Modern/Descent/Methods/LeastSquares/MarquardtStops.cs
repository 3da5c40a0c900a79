using Descent.Engine;

namespace Descent.Methods.LeastSquares;

/// <summary>Says in words why a <see cref="MarquardtIteration"/> ended.</summary>
internal static class MarquardtStops
{
    public static Stop Describe(MarquardtIteration iteration) => iteration.State switch
    {
        MarquardtState.Orthogonal or MarquardtState.AtRoundingLevel => new Stop(
            StopReason.Converged,
            "The Gauss-Newton step cannot lower the sum of squares by more than its rounding error."),
        MarquardtState.Stationary => new Stop(
            StopReason.Converged,
            "The gradient vanishes, and no step lowers the sum of squares by more than its rounding error."),
        MarquardtState.NotFinite => new Stop(
            StopReason.NotFinite,
            "Every step downhill leads to residuals or derivatives that are not finite."),
        _ => new Stop(
            StopReason.Stalled,
            "No step lowers the sum of squares, though its gradient does not vanish: "
            + "the residuals have a kink or noise, or their Jacobian is wrong."),
    };
}
