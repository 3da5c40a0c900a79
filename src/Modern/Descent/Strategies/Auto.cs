using Descent.Engine;
using Descent.Methods.SmallProblems;

namespace Descent;

/// <summary>The default. It chooses by the number of variables, and a later version may choose better.</summary>
public sealed record Auto : Method
{
    internal override Solver CreateSolver(Run run) =>
        run.Size <= SmallProblemMethod.MostVariables ? SmallProblemMethod.CreateStepper(run) : new Lbfgs().CreateSolver(run);
}
