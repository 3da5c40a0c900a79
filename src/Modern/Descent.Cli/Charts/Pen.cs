using Descent.Cli.Solving;
using OxyPlot;

namespace Descent.Cli.Charts;

internal readonly record struct Pen(OxyColor Color, LineStyle Style = LineStyle.Solid)
{
    private static readonly OxyColor[] Colors =
    [
        .. "111111 0072B2 56B4E9 7B3294 009E73 8C9A00 D55E00 E69F00 CC79A7 7F7F7F 8C564B E7202C 00A5B5 3F51D6 F06EAA 1B5E20 B8860B 880E4F 66C24A 455A78 FF8A65 B39DDB 004D5C A1887F"
            .Split(' ').Select(hex => OxyColor.Parse("#" + hex)),
    ];

    public static Pen Numbered(int number) => new(Colors[number % Colors.Length], number < Colors.Length ? LineStyle.Solid : LineStyle.Dot);

    /// <summary>A method has the same colour in every chart of every study; its variants share it and differ in their dashes.</summary>
    public static Pen Of(NamedMethod method, int variant) =>
        Numbered(MethodCatalog.All.ToList().IndexOf(method)) with { Style = variant == 0 ? LineStyle.Solid : (LineStyle)(1 + (variant - 1) % 9) };
}
