using System.Diagnostics.CodeAnalysis;
using Descent.Numerics;
using static System.FormattableString;

namespace Descent;

/// <summary>
/// A condition that the answer must meet: an upper limit, a lower limit, both, or an exact value for a function of the
/// variables. Unlike a bound, it may be broken on the way. Without a gradient, finite differences are taken.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first, required parameter.")]
public sealed class Constraint
{
    private readonly Func<int, ConstraintRows> createRows;

    /// <param name="createRows">Makes the rows for one run with this many variables, or refuses.</param>
    internal Constraint(Func<int, ConstraintRows> createRows) => this.createRows = createRows;

    /// <summary>function(x) ≤ limit. The name stands for the constraint in messages and in the result.</summary>
    public static Constraint AtMost(ValueFunction function, double limit, string? name = null) =>
        Between(function, double.NegativeInfinity, limit, name);

    /// <inheritdoc cref="AtMost(ValueFunction, double, string?)"/>
    public static Constraint AtMost(ValueAndGradientFunction function, double limit, string? name = null) =>
        Between(function, double.NegativeInfinity, limit, name);

    /// <summary>function(x) ≥ limit. The name stands for the constraint in messages and in the result.</summary>
    public static Constraint AtLeast(ValueFunction function, double limit, string? name = null) =>
        Between(function, limit, double.PositiveInfinity, name);

    /// <inheritdoc cref="AtLeast(ValueFunction, double, string?)"/>
    public static Constraint AtLeast(ValueAndGradientFunction function, double limit, string? name = null) =>
        Between(function, limit, double.PositiveInfinity, name);

    /// <summary>function(x) = value. The name stands for the constraint in messages and in the result.</summary>
    public static Constraint EqualTo(ValueFunction function, double value, string? name = null) =>
        Between(function, value, value, name);

    /// <inheritdoc cref="EqualTo(ValueFunction, double, string?)"/>
    public static Constraint EqualTo(ValueAndGradientFunction function, double value, string? name = null) =>
        Between(function, value, value, name);

    /// <summary>lower ≤ function(x) ≤ upper. The name stands for the constraint in messages and results.</summary>
    public static Constraint Between(ValueFunction function, double lower, double upper, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Of(new ValueOnlyObjective(function), lower, upper, name);
    }

    /// <inheritdoc cref="Between(ValueFunction, double, double, string?)"/>
    public static Constraint Between(ValueAndGradientFunction function, double lower, double upper, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Of(new FunctionObjective(function), lower, upper, name);
    }

    internal ConstraintRows CreateRows(int size) => createRows(size);

    private static Constraint Of(IObjective function, double lower, double upper, string? name)
    {
        bool admitsANumber = lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity;
        if (!admitsANumber)
        {
            string which = name is null ? "a constraint" : $"the constraint {name}";
            throw Refusal.Of(Invariant($"No number lies between the limits {lower} and {upper} of {which}."));
        }

        return new Constraint(size => new FunctionRow(function, new Interval(lower, upper), name, size));
    }
}
