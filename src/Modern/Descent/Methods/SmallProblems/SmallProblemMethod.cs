using Descent.Engine;

namespace Descent;

/// <summary>What <see cref="Auto"/> does where a dense matrix costs little.</summary>
internal static class SmallProblemMethod
{
    public const int MostVariables = 64;

    public static Stepper CreateStepper(Run run) => new Bfgs().CreateStepper(run);
}
