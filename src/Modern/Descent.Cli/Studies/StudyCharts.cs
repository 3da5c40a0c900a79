using System.Globalization;
using Descent.Cli.Charts;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace Descent.Cli.Studies;

/// <summary>The charts that are drawn from a study's results.</summary>
internal static class StudyCharts
{
    private static readonly Pen Plain = new(OxyColors.DimGray);

    public static Chart Profile(Standings standings, Measure measure)
    {
        var chart = new Chart($"Performance profile by {measure.Hyphenated()}", new("τ, times the best method's cost", IsLogarithmic: true), new("share of contests solved within τ"));
        (chart.Model.Axes[1].Minimum, chart.Model.Axes[1].Maximum) = (-0.02, 1.02);
        var ratios = standings.Ranking.ToDictionary(standing => standing.Contender, standing => standings.RatiosToBest(standing.Contender, measure));
        double widest = 1.5 * ratios.Values.SelectMany(own => own).Where(double.IsFinite).DefaultIfEmpty(1).Max();
        foreach ((Contender contender, double[] own) in ratios)
        {
            double Share(Func<double, bool> within) => (double)own.Count(within) / own.Length;
            IEnumerable<(double, double)> steps = own.Where(tau => tau is > 1 and < double.PositiveInfinity).Order()
                .SelectMany(tau => new[] { (tau, Share(ratio => ratio < tau)), (tau, Share(ratio => ratio <= tau)) });
            chart.Line(contender.Name, contender.Pen, [(1, Share(ratio => ratio <= 1)), .. steps, (widest, Share(double.IsFinite))]);
        }

        return chart;
    }

    public static IEnumerable<Chart> TimeBySize(Standings standings) =>
        from entry in standings.Entries
        group entry by (entry.Contest.Function, entry.Contest.Conditions) into function
        where function.DistinctBy(entry => entry.Contest.Size).Count() > 1
        let subject = $"{function.Key.Function} {function.Key.Conditions}".Trim()
        select Lines(new Chart($"{subject}: time against n", new("n", true), new("seconds", true)), function, entry => (entry.Contest.Size, entry.Cost(Measure.Seconds)));

    public static IEnumerable<Chart> EvaluationsByWidth(Standings standings) =>
        from entry in standings.Entries
        where entry.Runs.Any(run => run.Width > 0)
        group entry by entry.Contest.Function into function
        select Lines(
            new Chart($"{function.Key}: evaluations against final width", new("final width", true), new("evaluations")),
            function,
            entry => (entry.Median(run => run.Width), entry.Median(run => run.Evaluations)));

    public static Chart BreakEven(BreakEven fit)
    {
        var chart = new Chart("Polak-Ribiere over RPROP", new("log10 of the ratio of iterations"), new("log10 of the ratio of times"));
        chart.Line("contests", new Pen(OxyColors.Black, LineStyle.None), fit.Points, withMarkers: true);
        double[] ends = [fit.Points.Min(point => point.X), fit.Points.Max(point => point.X)];
        chart.Line(Invariant($"y = {fit.Slope:F2} x {fit.Intercept:+ 0.00;- 0.00}"), Plain, ends.Select(x => (x, fit.Slope * x + fit.Intercept)));
        return chart;
    }

    /// <summary>For each swept key with numbers for values, the median with bars between the quartiles.</summary>
    public static IEnumerable<Chart> Sweeps(Standings standings) =>
        from run in standings.Entries.SelectMany(entry => entry.Runs)
        from swept in run.Plan.Swept
        let value = double.TryParse(swept.Value, CultureInfo.InvariantCulture, out double number) ? number : double.NaN
        where double.IsFinite(value)
        group (Value: value, Run: run) by (Contest: run.Plan.Contest with { Conditions = "" }, swept.Key) into sweep
        select Sweep($"{sweep.Key.Contest.Label}: sweep of {sweep.Key.Key}", sweep.Key.Key, standings.RankBy, [.. sweep]);

    /// <summary>Box plots: the median, the quartiles and the extremes of each contender's runs.</summary>
    public static Chart Spread(IGrouping<Contest, Entry> contest, Measure measure)
    {
        (Entry Entry, double[] Values)[] boxes = [.. contest.Select(entry => (entry, Shown(entry.Runs, measure))).Where(box => box.Item2.Length > 0)];
        var chart = new Chart($"{contest.Key.Label}: spread over runs", new(""), new(measure.Hyphenated(), SpansDecades([.. boxes.SelectMany(box => box.Values)])));
        var names = new CategoryAxis { Position = AxisPosition.Bottom, TickStyle = TickStyle.None, Angle = boxes.Length > 6 ? 30 : 0 };
        chart.Model.Axes[0] = names;
        foreach ((Entry entry, double[] values) in boxes)
        {
            var box = new BoxPlotItem(names.Labels.Count, values.Min(), values.Quantile(0.25), values.Quantile(0.5), values.Quantile(0.75), values.Max());
            chart.Model.Series.Add(new BoxPlotSeries { Items = [box], Stroke = entry.Contender.Pen.Color, Fill = OxyColor.FromAColor(50, entry.Contender.Pen.Color), StrokeThickness = 1.5 });
            names.Labels.Add(Chart.Printable(entry.Contender.Name));
        }

        return chart;
    }

    /// <summary>The measure of the runs that did not fail, with f's own sign.</summary>
    public static double[] Shown(IEnumerable<RunRecord> runs, Measure measure) =>
        [.. runs.Where(run => double.IsFinite(run.Cost(measure))).Select(run => measure == Measure.F ? run.Value : run.Cost(measure))];

    private static bool SpansDecades(double[] values) => values.Length > 0 && values.Min() > 0 && values.Max() > 20 * values.Min();

    private static Chart Sweep(string title, string key, Measure measure, (double Value, RunRecord Run)[] runs)
    {
        var chart = new Chart(title, new(key, SpansDecades([.. runs.Select(run => run.Value)])), new(measure.Hyphenated(), SpansDecades(Shown(runs.Select(run => run.Run), measure))));
        foreach (var own in runs.GroupBy(run => run.Run.Plan.Contender))
        {
            (double X, double[] Ys)[] samples = [.. own.GroupBy(run => run.Value, (x, same) => (x, Shown(same.Select(run => run.Run), measure))).Where(sample => sample.Item2.Length > 0).OrderBy(sample => sample.x)];
            chart.Line(own.Key.Name, own.Key.Pen, samples.Select(sample => (sample.X, sample.Ys.Quantile(0.5))), withMarkers: true);
            foreach ((double x, double[] ys) in samples.Where(sample => sample.Ys.Length > 1))
            {
                chart.Line(null, new Pen(OxyColor.FromAColor(110, own.Key.Pen.Color)), [(x, ys.Quantile(0.25)), (x, ys.Quantile(0.75))]).StrokeThickness = 5;
            }
        }

        return chart;
    }

    private static Chart Lines(Chart chart, IEnumerable<Entry> entries, Func<Entry, (double X, double Y)> point)
    {
        foreach (IGrouping<Contender, Entry> own in entries.GroupBy(entry => entry.Contender))
        {
            chart.Line(own.Key.Name, own.Key.Pen, own.Select(point).OrderBy(at => at.X), withMarkers: true);
        }

        return chart;
    }
}
