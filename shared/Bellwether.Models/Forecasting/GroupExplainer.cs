using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Forecasting;

/// <param name="Signal">What the figures are of: the target, or the counts of a running total.</param>
/// <param name="Reported">The newest value; by day, the mean of the last seven.</param>
/// <param name="Lead">The other signal that it read, if any.</param>
/// <param name="LearntFrom">In a sentence.</param>
internal sealed record PriorFigures(
    string Signal,
    DateOnly NewestDatum,
    double Reported,
    double Corrected,
    string? Lead,
    string LearntFrom,
    IReadOnlyList<HorizonParts> Horizons
) : Figures;

/// <summary>
/// Shares a forecast's change among groups of columns by their exact Shapley values. A group that is left out is all
/// zeros, as when it cannot be had. With all left out, what remains is the forecast from the location's own course.
/// </summary>
internal sealed class GroupExplainer(ForecastTask task, string location, DateOnly newest)
{
    private static readonly (string Name, ColumnGroup? Columns)[] Groups =
    [
        (Parts.Season, ColumnGroup.Season),
        (Parts.OtherLocations, ColumnGroup.OtherLocations),
        (Parts.Leads, ColumnGroup.Leads),
        (Parts.Correction, null),
    ];

    public required Func<Panel, float[]> RowOf { get; init; }

    /// <summary>The places in a row of one group's columns.</summary>
    public required Func<ColumnGroup, IEnumerable<int>> ColumnsIn { get; init; }

    /// <summary>From a row, the median of each period after the newest.</summary>
    public required Func<Panel, float[], double[]> MediansOf { get; init; }

    public Explanation Explain(Quantiles last, string lesson)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var corrected = StartOf(Panel.Of(task.Snapshot, signal, calendar.Step));
        var reported = StartOf(Panel.Of(task.Snapshot, signal, calendar.Step, corrected: false));
        var paths = (
            from coalition in Enumerable.Range(0, 1 << Groups.Length)
            let start = Shapley.IsIn(coalition, Groups.Length - 1) ? corrected : reported
            select MediansOf(start.Panel, Without(start.Row, coalition))
        ).ToList();

        var horizons = calendar.Horizons.Select(horizon =>
        {
            double[] medians = [.. paths.Select(path => path[calendar.StepsTo(horizon, newest) - 1])];
            var parts = Groups
                .Select((group, i) => (group.Name, Shapley.Value(medians, i)))
                .Prepend((Parts.OwnCourse, medians[0] - reported.Level));
            return HorizonParts.Of(horizon, calendar.DateOf(horizon), medians[^1], reported.Level, parts);
        });
        var lead = LogRows.Of(Panel.Of(task.Snapshot, signal, calendar.Step)).LeadName;
        var figures = new PriorFigures(
            signal,
            newest,
            Text.Significant(reported.Level, 12),
            Text.Significant(corrected.Level, 12),
            lead,
            lesson,
            [.. horizons]
        );
        string[] sentences =
        [
            Sentences.Outlook(task, location, last),
            .. Parts.Narrate(task, figures.Horizons[^1], figures.Reported, figures.Corrected, lead ?? ""),
            lesson,
        ];
        return Explanation.Of(location, sentences, figures);
    }

    private float[] Without(float[] row, int coalition)
    {
        var kept = row.ToArray();
        var leftOut = Groups.Where((_, index) => !Shapley.IsIn(coalition, index)).Select(group => group.Columns);
        foreach (var column in leftOut.OfType<ColumnGroup>().SelectMany(ColumnsIn))
        {
            kept[column] = 0;
        }

        return kept;
    }

    private Start StartOf(Panel panel)
    {
        var series = panel.LogsOf(location)!;
        return new(panel, RowOf(panel), Math.Max(0, Math.Exp(series[panel.IndexOf(newest)]) - series.Offset));
    }

    private sealed record Start(Panel Panel, float[] Row, double Level);
}
