using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Prior.Inputs;

namespace Bellwether.Models.Prior;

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
/// Shares a forecast's change among the groups of inputs by their exact Shapley values. The network has learnt to do
/// without each group, so leaving one out asks it a question that it knows. With all left out, what remains is the
/// forecast from the location's own recent course.
/// </summary>
internal sealed class PriorExplainer(
    Func<float[], float[]> network,
    ForecastTask task,
    string location,
    DateOnly newest
)
{
    private static readonly (string Name, Range? Inputs)[] Groups =
    [
        (Parts.Season, PriorInputs.Season),
        (Parts.OtherLocations, PriorInputs.Others),
        (Parts.Leads, PriorInputs.Lead),
        (Parts.Correction, null),
    ];

    public Explanation Explain(Quantiles last, string lesson)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var corrected = StartOf(PriorView.Of(task.Snapshot, signal, calendar.Step));
        var reported = StartOf(PriorView.Of(task.Snapshot, signal, calendar.Step, corrected: false));
        var starts = Enumerable
            .Range(0, 1 << Groups.Length)
            .Select(on => Shapley.IsIn(on, Groups.Length - 1) ? corrected : reported)
            .ToList();
        var outputs = network([.. starts.SelectMany((start, on) => Without(start.Row, on))]);
        var paths = outputs
            .Chunk(outputs.Length / starts.Count)
            .Zip(starts, (output, start) =>
                PriorOutputs.Medians(start.Series, start.Index, output, calendar.StepsToLast(newest))
            )
            .ToList();
        var horizons = calendar.Horizons.Select(horizon =>
        {
            double[] medians = [.. paths.Select(path => path[calendar.StepsTo(horizon, newest) - 1])];
            var parts = Groups
                .Select((group, i) => (group.Name, Shapley.Value(medians, i)))
                .Prepend((Parts.OwnCourse, medians[0] - reported.Level));
            return HorizonParts.Of(horizon, calendar.DateOf(horizon), medians[^1], reported.Level, parts);
        });
        var lead = PriorView.Of(task.Snapshot, signal, calendar.Step).LeadName;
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

    private static float[] Without(float[] row, int coalition)
    {
        var kept = row.ToArray();
        foreach (var (_, (_, inputs)) in Groups.Index().Where(group => !Shapley.IsIn(coalition, group.Index)))
        {
            kept.AsSpan(inputs ?? ..0).Clear();
        }

        return kept;
    }

    private Start StartOf(PriorView view)
    {
        var (series, index) = (view.SeriesOf(location)!, view.IndexOf(newest));
        return new(
            series,
            index,
            view.Row(location, index, isLate: true),
            Math.Max(0, Math.Exp(series[index]) - series.Offset)
        );
    }

    private sealed record Start(LogSeries Series, int Index, float[] Row, double Level);
}
