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

    private readonly int[]?[] _columns = new int[Groups.Length][];

    public required Func<Panel, float[]> RowOf { get; init; }

    /// <summary>The places in a row of one group's columns.</summary>
    public required Func<ColumnGroup, IEnumerable<int>> ColumnsIn { get; init; }

    /// <summary>From a row, the median of each period after the newest.</summary>
    public required Func<Panel, float[], double[]> MediansOf { get; init; }

    public Explanation Explain(Quantiles last, string lesson)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var corrected = StartOf(Panel.Of(task.Snapshot, signal, calendar.Step));
        var uncorrected = Panel.Of(task.Snapshot, signal, calendar.Step, corrected: false);
        var reported = uncorrected == corrected.Panel ? corrected : StartOf(uncorrected);
        // A group that is absent anyway leaves the row as it was, so most coalitions repeat another's.
        List<(Start Start, double[] Medians)> asked = [];
        var paths = Enumerable.Range(0, 1 << Groups.Length).Select(MediansWith).ToList();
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

        double[] MediansWith(int coalition)
        {
            var whole = Shapley.IsIn(coalition, Groups.Length - 1) ? corrected : reported;
            var start = whole with { Row = Without(whole.Row, coalition) };
            if (asked.Find(earlier => earlier.Start.IsLike(start)).Medians is { } known)
            {
                return known;
            }

            asked.Add((start, MediansOf(start.Panel, start.Row)));
            return asked[^1].Medians;
        }
    }

    private float[] Without(float[] row, int coalition)
    {
        var kept = row.ToArray();
        for (var group = 0; group < Groups.Length; group++)
        {
            if (!Shapley.IsIn(coalition, group) && Groups[group].Columns is { } columns)
            {
                foreach (var column in _columns[group] ??= [.. ColumnsIn(columns)])
                {
                    kept[column] = 0;
                }
            }
        }

        return kept;
    }

    private Start StartOf(Panel panel)
    {
        var series = panel.LogsOf(location)!;
        return new(panel, RowOf(panel), Math.Max(0, Math.Exp(series[panel.IndexOf(newest)]) - series.Offset));
    }

    private sealed record Start(Panel Panel, float[] Row, double Level)
    {
        public bool IsLike(Start other) => Level == other.Level && Row.AsSpan().SequenceEqual(other.Row);
    }
}
