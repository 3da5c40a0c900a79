using Descent.Cli.Options;

namespace Descent.Cli.Solving;

/// <summary>Reads --start, --lower and --upper. What they leave out is as the target has it.</summary>
internal static class StartAndBounds
{
    public static double[] ReadStart(Request request, Target target)
    {
        double[]? usual = null;
        double[] Usual() => usual ??= target.Problem?.Start(target.Size) ?? new double[target.Size];
        return request[VariableFlags.Start] is { } text
            ? ValueList.Read(VariableFlags.Start.ToString(), text, target.Size, target.Variables, i => Usual()[i])
            : Usual();
    }

    public static Bounds ReadBounds(Request request, Target target)
    {
        double[] Side(Flag flag, double otherwise)
        {
            if (request[flag] is not { } text)
            {
                return [otherwise];
            }

            int size = ValueList.IsOneForAll(text) ? 1 : target.Size;
            return ValueList.Read(flag.ToString(), text, size, target.Variables, _ => otherwise);
        }

        Bounds own = target.Problem?.Bounds ?? Bounds.None;
        return new Bounds(Side(VariableFlags.Lower, own.Lower(0)), Side(VariableFlags.Upper, own.Upper(0)));
    }
}
