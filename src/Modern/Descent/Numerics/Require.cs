using System.Numerics;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Descent.Numerics;

/// <summary>Checks for the init accessors of settings. Each returns the value or throws, naming the property.</summary>
internal static class Require
{
    public static T That<T>(T value, bool holds, string allowed, [CallerMemberName] string name = "") =>
        holds ? value : throw Refused(value, allowed, name);

    public static T AtLeast<T>(T value, T least, [CallerMemberName] string name = "")
        where T : INumber<T>
    {
        bool holds = T.IsFinite(value) && value >= least;
        return holds ? value : throw Refused(value, Invariant($"a finite number of at least {least}"), name);
    }

    public static double Positive(double value, [CallerMemberName] string name = "") =>
        That(value, double.IsFinite(value) && value > 0, "a finite number above 0", name);

    public static double Between(double value, double low, double high, [CallerMemberName] string name = "")
    {
        bool holds = value > low && value < high;
        return holds ? value : throw Refused(value, Invariant($"above {low} and below {high}"), name);
    }

    private static ArgumentOutOfRangeException Refused<T>(T value, string allowed, string name) =>
        Refusal.OutOfRange(name, Invariant($"{name} must be {allowed}, not {value}."));
}
