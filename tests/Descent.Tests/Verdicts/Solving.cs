using Descent.Formulas;

namespace Descent.Tests.Verdicts;

internal static class Solving
{
    /// <summary>Minimises a formula from a start whose values repeat to fill the size.</summary>
    public static Result Solve(string text, double[] pattern, int size = 0, Settings? settings = null)
    {
        Formula formula = Formula.Parse(text);
        size = size > 0 ? size : formula.Size!.Value;
        double[] start = [.. Enumerable.Range(0, size).Select(i => pattern[i % pattern.Length])];
        return Minimizer.Minimize(formula.Create(size), start, settings);
    }

    public static void AssertConvergesTo(Result result, double value, double within = 1e-9)
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(result.Status, Is.EqualTo(StopReason.Converged), result.Message);
        Assert.That(result.Value, Is.EqualTo(value).Within(within));
    }
}
