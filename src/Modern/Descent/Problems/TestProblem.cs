using Descent.Numerics;
using static System.FormattableString;

namespace Descent.Problems;

/// <summary>A named function from the literature, with its standard start.</summary>
public sealed class TestProblem
{
    private readonly Func<int, IObjective> create;
    private readonly Func<int, double[]> start;

    internal TestProblem(
        string name, string description, Sizes sizes, Func<int, IObjective> create, Func<int, double[]> start)
    {
        Name = name;
        Description = description;
        Sizes = sizes;
        this.create = create;
        this.start = start;
    }

    /// <summary>The name, in lower case with hyphens.</summary>
    public string Name { get; }

    /// <summary>A line on what it is.</summary>
    public string Description { get; }

    /// <summary>The number of variables that it is usually solved with.</summary>
    public int DefaultSize => Sizes.Default;

    internal Sizes Sizes { get; }

    /// <summary>The box that belongs to the problem, if any.</summary>
    internal Bounds? Bounds { get; init; }

    /// <summary>
    /// The lowest value at the default size, then any known local minima, to about six digits. The trigonometric
    /// problem's local minimum is our own finding, not the paper's.
    /// </summary>
    internal IReadOnlyList<double> Minima => KnownMinima.Of(Name);

    /// <summary>Makes the objective. It may keep scratch space, so give each thread its own.</summary>
    /// <exception cref="ArgumentException">The problem is not defined for this size.</exception>
    public IObjective Create(int size) => create(Checked(size));

    /// <summary>The standard start.</summary>
    /// <exception cref="ArgumentException">The problem is not defined for this size.</exception>
    public double[] Start(int size) => start(Checked(size));

    private int Checked(int size) => Sizes.Allows(size)
        ? size
        : throw Refusal.Of(Invariant($"The size of {Name} must be {Sizes.Describe()}, not {size}."));
}
