using System.Globalization;
using System.Xml.Linq;
using Descent.Cli.Charts;
using Descent.Cli.Options;
using static System.FormattableString;

namespace Descent.Cli.Studies;

/// <summary>Writes report.html and its charts. A section with nothing to show is left out.</summary>
internal sealed class StudyReport(Study study, Standings standings, StudyFolder folder)
{
    private readonly HtmlPage page = new(study.Title);
    private int figures;

    public void Write()
    {
        Introduce();
        Ranking();
        Measure[] profiled = standings.ByContest.Count > 1 && standings.RankBy != Measure.F ? [Measure.Seconds, Measure.Evaluations] : [];
        Section(
            "Performance profiles",
            "After Dolan and Moré: the share of its contests that a method solves within τ times the cost of the best. Higher is better.",
            profiled.Select(measure => StudyCharts.Profile(standings, measure)));
        if (standings.RpropBreakEven() is { } fit)
        {
            Section(
                "RPROP against Polak-Ribière",
                Invariant($"By the line through {fit.Points.Count} contests that both solved, they take the same time when RPROP makes {fit.Ratio:F2} iterations for each of Polak-Ribière's."),
                [StudyCharts.BreakEven(fit)]);
        }

        Section("Time against size", "Runs that did not converge are not drawn.", StudyCharts.TimeBySize(standings));
        Section("Searches on an interval", "A point for each tolerance.", StudyCharts.EvaluationsByWidth(standings));
        Section("Swept parameters", "Points are medians over the other sweeps and the seeds, and bars reach between the quartiles. Failed runs are not drawn.", StudyCharts.Sweeps(standings));
        foreach (IGrouping<Contest, Entry> contest in standings.ByContest)
        {
            Detail(contest);
        }

        File.WriteAllText(folder.ReportPath, page.ToString());
    }

    private static Cell NameOf(Contender contender) => new(contender.Name, Swatch: contender.Pen);

    private static string Figure(double value, string format) => double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "–";

    private static string Rounded(double value) => Figure(value, value == 0 || Math.Abs(value) is >= 1e-3 and < 1e5 ? "G5" : "0.00e0");

    private void Introduce()
    {
        string limits = string.Join(" or ", study.Runs.Select(run => run.Request[LimitFlags.TimeLimit]).Distinct());
        page.Paragraph(Invariant(
            $"Runs: {study.Runs.Count}, each limited to {limits} s. Methods: {standings.Ranking.Count}. Contests: {standings.ByContest.Count}, a contest being one function at one size under the same conditions. Times leave out warm-up and writing, and short runs are the median of repeats.{(study.Runs.Any(run => run.Request[ObjectiveFlags.Noise] is not null) ? " Under noise, f is the true value at the point found." : "")} Every run is a row of results.csv."));
    }

    private void Ranking()
    {
        page.Heading("Ranking");
        page.Paragraph($"In each contest the methods are ranked by {standings.RankBy.Hyphenated()}, failures last. A score is the mean of rank over number of methods, first over a function's contests and then over the functions. Lower is better.");
        string[] functions = [.. standings.ByContest.Select(contest => contest.Key.Function).Distinct()];
        Cell Score(Standing standing, string function) => standing.ByFunction.TryGetValue(function, out double score)
            ? new Cell(Figure(score, "F2"), score < 1 && standings.Ranking.All(other => other.ByFunction.GetValueOrDefault(function, 1) >= score) ? Emphasis.Best : Emphasis.None)
            : "–";
        page.Table(
            ["method", "place", "score", "converged", .. functions.Length > 1 ? functions : []],
            standings.Ranking.Select(IEnumerable<Cell> (standing) =>
            [
                NameOf(standing.Contender), Figure(standings.PlaceOf(standing), "F0"), Figure(standing.Score, "F2"),
                Invariant($"{standing.Runs.Count(run => run.Converged)} of {standing.Runs.Count}"),
                .. functions.Length > 1 ? functions.Select(function => Score(standing, function)) : [],
            ]));
    }

    private void Detail(IGrouping<Contest, Entry> contest)
    {
        bool hasSpread = contest.Any(entry => entry.Runs.Count > 1);
        page.Heading(contest.Key.Label);
        if (hasSpread)
        {
            page.Paragraph("Figures are medians over seeds and swept settings. The curves show each method's first run.");
        }

        double best = contest.Min(entry => entry.Cost(standings.RankBy));
        page.Table(
            ["method", "seconds", "iterations", "evaluations", "f", .. hasSpread ? [$"quartiles of {standings.RankBy.Hyphenated()}"] : Array.Empty<string>(), "outcome"],
            contest.OrderBy(entry => entry.Cost(standings.RankBy)).Select(entry => Row(entry, best, hasSpread)));

        Curve[] curves = [.. contest.Select(entry => new Curve(entry.Contender.Name, entry.Contender.Pen, folder.TraceOf(entry.Runs[0].Plan)))];
        var charts = new ConvergenceCharts(contest.Key.Label, curves, maximize: false);
        Chart[] courses = curves.All(curve => curve.Trace.Rows.All(row => row.Interval is not null)) ? [] : [.. charts.ByEffort(), charts.ByTime()];
        Draw([.. courses, charts.IntervalEnds(), .. hasSpread ? [StudyCharts.Spread(contest, standings.RankBy)] : Array.Empty<Chart>()]);
    }

    private IEnumerable<Cell> Row(Entry entry, double best, bool hasSpread)
    {
        double cost = entry.Cost(standings.RankBy);
        double[] shown = StudyCharts.Shown(entry.Runs, standings.RankBy);
        Emphasis emphasis = !double.IsFinite(cost) ? Emphasis.Failed : cost == best ? Emphasis.Best : Emphasis.None;
        string[] figures =
        [
            Figure(entry.Median(run => run.Seconds), "F6"), Figure(entry.Median(run => run.Iterations), "F0"),
            Figure(entry.Median(run => run.Evaluations), "F0"), Rounded(entry.Median(run => run.Value)),
            .. hasSpread ? [shown.Length > 1 ? $"{Rounded(shown.Quantile(0.25))} to {Rounded(shown.Quantile(0.75))}" : "–"] : Array.Empty<string>(),
            string.Join(", ", entry.Runs.CountBy(run => run.Status).Select(status => entry.Runs.Count > 1 ? Invariant($"{status.Value} {status.Key}") : status.Key)),
        ];
        return [NameOf(entry.Contender), .. figures.Select(figure => new Cell(figure, emphasis))];
    }

    private void Section(string heading, string explanation, IEnumerable<Chart> charts)
    {
        Chart[] drawn = [.. charts.Where(chart => !chart.IsEmpty)];
        if (drawn.Length > 0)
        {
            page.Heading(heading);
            page.Paragraph(explanation);
            Draw(drawn);
        }
    }

    private void Draw(IEnumerable<Chart> charts)
    {
        foreach (Chart chart in charts.Where(chart => !chart.IsEmpty))
        {
            string[] words = string.Concat(chart.Title.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);
            XElement svg = chart.ToSvg(Invariant($"figure{++figures}"));
            string file = folder.SaveChart(Invariant($"{figures:000}-{string.Join('-', words.TakeLast(12))}"), svg.ToString());
            page.Figure(svg, Invariant($"Figure {figures}, saved as {file}"));
        }
    }
}
