using System.Numerics;
using System.Runtime.CompilerServices;

namespace Descent.Engine;

/// <summary>Checks for the init accessors of settings. Each returns the value or throws, naming the property.</summary>
internal static class Require
{
    public static T That<T>(T value, bool holds, string allowed, [CallerMemberName] string name = "") =>
        holds ? value : throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} must be {allowed}, not {value}."));

    public static T AtLeast<T>(T value, T least, [CallerMemberName] string name = "")
        where T : INumber<T> =>
        That(value, T.IsFinite(value) && value >= least, FormattableString.Invariant($"a finite number of at least {least}"), name);

    public static double Positive(double value, [CallerMemberName] string name = "") =>
        That(value, double.IsFinite(value) && value > 0, "a finite number above 0", name);

    public static double Between(double value, double low, double high, [CallerMemberName] string name = "") =>
        That(value, value > low && value < high, FormattableString.Invariant($"above {low} and below {high}"), name);
}
