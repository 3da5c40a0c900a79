using Descent.Engine;
using Descent.Numerics;

namespace Descent.Strategies.Constraints;

/// <summary>The named method, inside the strategy that makes it keep to the constraints.</summary>
internal sealed record Constrained(Method Named) : Method
{
    internal override Solver CreateSolver(Run run) => throw Refusal.Of("No method takes constraints yet.");
}
