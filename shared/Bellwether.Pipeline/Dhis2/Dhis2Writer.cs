using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Pipeline.Alerting;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Dhis2;

/// <summary>
/// What can be written back. DHIS2 keeps one value for an element, period and unit, so each needs its own.
/// </summary>
internal enum WrittenPart
{
    Median,

    /// <summary>With <see cref="Upper"/>, the 95% interval.</summary>
    Lower,
    Upper,

    /// <summary>The value above which the level is high.</summary>
    Threshold,

    /// <summary>For the newest period, 1 where an alert is open and otherwise 0.</summary>
    Alert,
}

/// <param name="Refusals">Each reason, with how many values it concerns and one of them.</param>
internal sealed record Written(int Sent, int Accepted, IReadOnlyList<string> Refusals);

/// <summary>Writes a run to DHIS2 as data values.</summary>
internal sealed class Dhis2Writer(Archives archives, Dhis2Client client)
{
    private const int ValuesAtOnce = 5000;

    /// <param name="elements">For each part, the name or id of its data element.</param>
    public async Task<Written> WriteAsync(
        RunQuery query,
        IReadOnlyDictionary<WrittenPart, string> elements,
        bool isDryRun,
        CancellationToken cancel
    )
    {
        var runs = new RunQueries(archives);
        var run = await runs.FindAsync(query, cancel);
        var dataset = await archives.Datasets.GetAsync(run.Dataset, cancel);
        if (dataset.Simulated)
        {
            throw BellwetherException.BadData("Simulated forecasts are never written to DHIS2.");
        }

        await client.CheckCalendarAsync(cancel);
        var forecasts = await runs.ForecastsAsync(run, null, cancel);
        var alerted = (await new Alerter(archives).ViewAsync(run.Dataset, cancel))
            .Open.Where(alert => alert.Target == run.Target)
            .Select(alert => alert.Location)
            .ToHashSet();
        var isWhole = (await archives.SnapshotOfAsync(run, cancel)).Catalog[run.Target].IsAdditive;
        List<(string DataSet, DataValue Value)> values = [];
        foreach (var (part, words) in elements)
        {
            var element = await WritableAsync(words, run, dataset, cancel);
            values.AddRange(
                from forecast in forecasts
                from figure in FiguresOf(part, forecast, alerted.Contains(forecast.Location))
                let value = Text.Exact(isWhole ? Math.Round(figure.Value) : Text.Significant(figure.Value, 6))
                select (
                    element.DataSet!,
                    new DataValue(element.Id, element.Periods().IdOf(figure.Date), forecast.Location, value)
                )
            );
        }

        List<(string Reason, DataValue Value)> refused = [];
        foreach (var form in values.GroupBy(each => each.DataSet, each => each.Value))
        {
            foreach (var some in form.Chunk(ValuesAtOnce))
            {
                var answer = await client.ImportAsync(
                    $"dataValueSets?dryRun={(isDryRun ? "true" : "false")}",
                    new { dataSet = form.Key, dataValues = some },
                    cancel
                );
                refused.AddRange(RefusedIn(answer, some));
            }
        }

        var reasons = refused
            .GroupBy(each => each.Reason, each => each.Value)
            .Select(alike =>
                $"{Text.Count(alike.Count(), "value")}, such as {alike.First().OrgUnit} in "
                + $"{alike.First().Period}: {alike.Key}"
            );
        return new(values.Count, values.Count - refused.DistinctBy(each => each.Value).Count(), [.. reasons]);
    }

    private static IEnumerable<(DateOnly Date, double Value)> FiguresOf(
        WrittenPart part,
        LocationForecast forecast,
        bool hasAlert
    ) =>
        part switch
        {
            WrittenPart.Alert => [(forecast.NewestDatum, hasAlert ? 1 : 0)],
            WrittenPart.Threshold => forecast.Outlook?.Level.Horizons?.Select(each =>
                (each.TargetEndDate, each.Thresholds[(int)ActivityLevel.High - 1])
            ) ?? [],
            WrittenPart.Lower => forecast.Horizons.Select(each =>
                (each.TargetEndDate, each.Quantiles.Interval(95).Lower)
            ),
            WrittenPart.Upper => forecast.Horizons.Select(each =>
                (each.TargetEndDate, each.Quantiles.Interval(95).Upper)
            ),
            _ => forecast.Horizons.Select(each => (each.TargetEndDate, each.Median)),
        };

    // Older servers send the summary bare. A conflict that names no value concerns them all.
    private static IEnumerable<(string Reason, DataValue Value)> RefusedIn(JsonElement answer, DataValue[] sent)
    {
        var summary = answer.TryGetProperty("response", out var inner) ? inner : answer;
        var conflicts = summary.ItemsOf("conflicts").ToList();
        if (conflicts.Count == 0 && summary.TextOf("status") == "ERROR")
        {
            return sent.Select(value => (summary.TextOf("description") ?? "The import failed.", value));
        }

        return from conflict in conflicts
            let named = conflict
                .ItemsOf("indexes")
                .Select(index => sent.ElementAtOrDefault(index.GetInt32()))
                .OfType<DataValue>()
                .ToList()
            from value in named.Count > 0 ? named : [.. sent]
            select (ReasonOf(conflict), value);
    }

    private static string ReasonOf(JsonElement conflict) =>
        conflict.TextOf("errorCode") switch
        {
            ("E7641" or "E8030") and var code =>
                $"the period is not open yet; raise the data set's open future periods ({code})",
            { } code => $"{conflict.TextOf("value")} ({code})",
            null => conflict.TextOf("value") ?? "no reason was given",
        };

    // A forecast must never take the place of what was reported.
    private async Task<DataElement> WritableAsync(
        string words,
        RunHeader run,
        Dataset dataset,
        CancellationToken cancel
    )
    {
        var element = await DataElement.FindAsync(client, words, "--element", cancel);
        var read = (await archives.Feeds.ListWithRetiredAsync(dataset.Name, cancel)).SelectMany(state =>
            new[] { state.Feed.Dhis2?.Element, state.Feed.Dhis2?.Population }
        );
        var fits =
            element.Periods() is var periods
            && periods.Step == run.Step
            && (run.Step != Step.Week || periods.WeekEnd == dataset.WeekEnd);
        return read.Contains(element.Id)
                ? throw BellwetherException.BadData(
                    $"'{element.Name}' holds reported data, which a forecast must not replace. "
                        + $"Make a data element for it."
                )
            : element.Id != words && !element.Name.Equals(words, StringComparison.OrdinalIgnoreCase)
                ? throw BellwetherException.BadData($"To write to '{element.Name}', give its whole name or its id.")
            : fits ? element
            : throw BellwetherException.BadData(
                $"'{element.Name}' is reported {element.PeriodType}, and its periods are not those of this forecast."
            );
    }

    private sealed record DataValue(string DataElement, string Period, string OrgUnit, string Value);
}
