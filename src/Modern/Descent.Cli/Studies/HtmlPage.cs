using System.Net;
using System.Text;
using System.Xml.Linq;
using Descent.Cli.Charts;

namespace Descent.Cli.Studies;

internal enum Emphasis
{
    None,
    Best,
    Failed,
}

internal readonly record struct Cell(string Text, Emphasis Emphasis = Emphasis.None, Pen? Swatch = null)
{
    public static implicit operator Cell(string text) => new(text);
}

/// <summary>A page that needs nothing outside itself. All text given to it is escaped.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        body { font: 15px/1.5 Georgia, 'Times New Roman', serif; color: #111; background: #fff; max-width: 1000px; margin: 2em auto; padding: 0 1em; }
        h1, h2, h3 { font-family: Helvetica, Arial, sans-serif; line-height: 1.2; overflow-wrap: anywhere; break-after: avoid; }
        h2 { margin-top: 2em; padding-bottom: .2em; border-bottom: 1px solid #ccc; }
        .wide { overflow-x: auto; }
        table { border-collapse: collapse; margin: .6em 0 1.2em; font: 13px Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums; border-block: 2px solid #111; }
        th { border-bottom: 1px solid #111; vertical-align: bottom; }
        th, td { padding: .3em .6em; text-align: right; }
        td { white-space: nowrap; }
        th:first-child, td:first-child { text-align: left; }
        .best { font-weight: bold; }
        .failed { color: #a33; font-style: italic; }
        .swatch { display: inline-block; width: 1.6em; margin-right: .5em; vertical-align: middle; border-top-width: 3px; }
        figure { margin: 1.2em 0; break-inside: avoid; }
        figure svg { max-width: 100%; height: auto; }
        figcaption { font-size: 13px; color: #555; overflow-wrap: anywhere; }
        """;

    private readonly StringBuilder body = new();

    public void Heading(string text, int level = 2) => body.AppendLine(FormattableString.Invariant($"<h{level}>{Escape(text)}</h{level}>"));

    public void Paragraph(string text) => body.Append("<p>").Append(Escape(text)).AppendLine("</p>");

    public void Figure(XElement svg, string caption) =>
        body.Append("<figure>").Append(svg.ToString(SaveOptions.DisableFormatting)).Append("<figcaption>").Append(Escape(caption)).AppendLine("</figcaption></figure>");

    public void Table(IEnumerable<string> header, IEnumerable<IEnumerable<Cell>> rows)
    {
        body.Append("<div class=\"wide\"><table><tr>").AppendJoin("", header.Select(name => $"<th>{Escape(name)}</th>")).AppendLine("</tr>");
        foreach (IEnumerable<Cell> row in rows)
        {
            body.Append("<tr>").AppendJoin("", row.Select(Html)).AppendLine("</tr>");
        }

        body.AppendLine("</table></div>");
    }

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>{Escape(title)}</title><style>{Style}</style></head>
        <body>
        <h1>{Escape(title)}</h1>
        {body}</body>
        </html>

        """;

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Html(Cell cell)
    {
        string swatch = cell.Swatch is { } pen
            ? $"<span class=\"swatch\" style=\"border-top-style:{(pen.Style == OxyPlot.LineStyle.Solid ? "solid" : "dashed")};color:#{pen.Color.R:x2}{pen.Color.G:x2}{pen.Color.B:x2}\"></span>"
            : "";
        return $"<td{(cell.Emphasis == Emphasis.None ? "" : $" class=\"{cell.Emphasis.Hyphenated()}\"")}>{swatch}{Escape(cell.Text)}</td>";
    }
}
