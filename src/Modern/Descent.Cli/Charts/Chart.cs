using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Descent.Cli.Charts;

internal sealed record ChartAxis(string Title, bool IsLogarithmic = false);

/// <summary>One chart in the house style, drawn as SVG.</summary>
internal sealed class Chart
{
    public const int Width = 900, Height = 440;

    private readonly (ChartAxis X, ChartAxis Y) axes;

    public Chart(string title, ChartAxis x, ChartAxis y)
    {
        Title = title;
        axes = (x, y);
        Model = new PlotModel
        {
            Title = Printable(title),
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(10, 10, 16, 10),
            Axes = { CreateAxis(x, AxisPosition.Bottom), CreateAxis(y, AxisPosition.Left) },
            Legends = { new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop, LegendSymbolLength = 28, LegendFontSize = 12, LegendLineSpacing = 2 } },
        };
    }

    public string Title { get; }

    public PlotModel Model { get; }

    public bool IsEmpty => Model.Series.Count == 0;

    /// <summary>Several charts, one above the other, as one SVG file.</summary>
    public static string Stack(IReadOnlyList<Chart> charts)
    {
        XElement[] panels = [.. charts.Select((chart, i) => chart.ToSvg($"panel{i}"))];
        for (int i = 0; i < panels.Length; i++)
        {
            panels[i].SetAttributeValue("y", i * Height);
        }

        return Sized(new XElement(panels[0].Name, panels), Height * panels.Length).ToString();
    }

    /// <summary>Adds a line through the points that the axes can show. A null name stays out of the legend.</summary>
    public LineSeries Line(string? name, Pen pen, IEnumerable<(double X, double Y)> points, bool withMarkers = false)
    {
        var line = new LineSeries { Title = name is null ? null : Printable(name), Color = pen.Color, LineStyle = pen.Style, StrokeThickness = 1.7 };
        line.Points.AddRange(points.Where(point => CanShow(axes.X, point.X) && CanShow(axes.Y, point.Y)).Select(point => new DataPoint(point.X, point.Y)));
        if (withMarkers || line.Points.Count == 1)
        {
            (line.MarkerType, line.MarkerFill, line.MarkerSize) = (MarkerType.Circle, pen.Color, 3);
        }

        if (line.Points.Count > 0)
        {
            Model.Series.Add(line);
        }

        return line;
    }

    /// <param name="id">Keeps this chart's clip paths apart from those of other charts in one page.</param>
    public XElement ToSvg(string id)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(Model, Width, Height, isDocument: false, new TextMeasure()));
        foreach (XAttribute attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Printable(Title)));
        return Sized(svg, Height);
    }

    private static XElement Sized(XElement svg, int height)
    {
        svg.SetAttributeValue("width", Width);
        svg.SetAttributeValue("height", height);
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Width} {height}"));
        return svg;
    }

    // OxyPlot's tick arithmetic overflows near the ends of the doubles.
    private static bool CanShow(ChartAxis axis, double value) => Math.Abs(value) < 1e150 && (!axis.IsLogarithmic || value > 1e-150);

    public static string Printable(string text) => string.Concat(text.Select(letter => XmlConvert.IsXmlChar(letter) && !char.IsControl(letter) ? letter : ' '));

    private static Axis CreateAxis(ChartAxis wanted, AxisPosition position)
    {
        Axis axis = wanted.IsLogarithmic ? new LogarithmicAxis { LabelFormatter = PowerLabel, MinorTickSize = 0 } : new LinearAxis { MinorTickSize = 0 };
        (axis.Title, axis.Position, axis.AxisTitleDistance) = (Printable(wanted.Title), position, 8);
        (axis.MinimumPadding, axis.MaximumPadding) = (0.02, 0.02);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor) = (LineStyle.Solid, OxyColor.FromRgb(230, 230, 230), OxyColors.Gray);
        return axis;
    }

    private static string PowerLabel(double value) =>
        value.ToString(value is >= 0.00099 and < 99_999 ? "0.####" : "0.#e0", CultureInfo.InvariantCulture);
}
