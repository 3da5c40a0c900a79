namespace Descent.Tests.Constraints;

/// <summary>The default on problems for which a dense matrix would take 200 MB.</summary>
internal sealed class LargeProblemTests
{
    private const int Size = 5_000;

    [TestCase("sum(i=1..n, x[i]^2) | sum(i=1..n, x[i]) = 1 | 0", 1.0 / Size)]
    [TestCase("sum(i=1..n, x[i]) | sum(i=1..n, x[i]^2) = n | 0", -Size)]
    [TestCase("sum(i=1..n, x[i]) | sum(i=1..n, x[i]^2) = n | 1", -Size)]
    [TestCase("sum(i=1..n, (x[i] - i - 3*mod(i, 2))^2) | for(i=1..n-1, x[i] <= x[i+1]) | 0", Size)]
    public void FindsTheMinimum(string problem, double minimum)
    {
        Result result = new Typed(problem, Size).Solve();
        Assert.That(result.Converged, result.Message);
        Assert.That(result.Value, Is.EqualTo(minimum).Within(1e-6).Percent);
    }

    // A third of the variables are in units of 1e12, and a third in units of 1e-12.
    [Test]
    public void UnitsDoNotMatter([Values("0", "1", "1,1e12,1e-12")] string start)
    {
        const string X = "x[i] / 1e12^(mod(i, 3) - 1)";
        Result result = new Typed($"sum(i=1..n, ({X} - i/n)^2) | sum(i=1..n, {X}) >= n | {start}", 300).Solve();
        Typed.AssertMinimum(result, 299.0 * 299 / 1200);
    }

    [Test]
    public void VariablesEndExactlyOnTheirBounds()
    {
        Result result = new Typed("sum(i=1..n, (x[i] + i)^2) | sum(i=1..n, x[i]) = 3 | 1 | 0", Size).Solve();
        Assert.That(result.Converged, result.Message);
        Assert.That(result.X[..3], Is.EqualTo(new[] { 2.0, 1, 0 }).Within(1e-6));
        Assert.That(result.X[3..], Is.All.Zero);
    }

    [Test]
    public void NamesAConflict()
    {
        const string Problem = "x[1] | sum(i=1..n, x[i]) >= n; x[2] <= 9; sum(i=1..n, x[i]^2) <= n/2 | 0";
        Result result = new Typed(Problem, Size / 5).Solve();
        Assert.That(result.Status, Is.EqualTo(StopReason.Infeasible), result.Message);
        Assert.That(result.Constraints.Where(row => !row.IsInConflict).Single().Name, Is.EqualTo("x[2] <= 9"));
    }

    [Test]
    public void AllocatesLessThanOneDenseMatrix()
    {
        var typed = new Typed("sum(i=1..n, (x[i] - sin(i))^2) | sum(i=1..n, x[i]^2) <= n/4 | 0", Size);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Result result = typed.Solve();
        Assert.That(result.Converged, result.Message);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.That(allocated, Is.LessThan((long)Size * Size * sizeof(double) / 2));
    }
}
