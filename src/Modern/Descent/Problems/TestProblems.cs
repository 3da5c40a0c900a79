using Descent.Problems.Mgh;
using Descent.Problems.Thesis;

namespace Descent.Problems;

/// <summary>The built-in problems.</summary>
public static class TestProblems
{
    /// <summary>Every problem.</summary>
    public static IReadOnlyList<TestProblem> All { get; } =
        [.. ThesisProblems.All.Union(MghProblems.All), .. ReportProblems.All];

    /// <summary>The problem with this name, or null.</summary>
    public static TestProblem? Find(string name) => All.FirstOrDefault(problem => problem.Name == name);
}
