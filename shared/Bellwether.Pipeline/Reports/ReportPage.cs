using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Formats.Tables;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>Bulletins as one HTML file, which has no script and needs no other file.</summary>
internal static class ReportPage
{
    public const string Policy = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

    private const int MostCharts = 9;
    private const int MostOutlooks = 3;
    private const int MostRows = 100;
    private const int MostListed = 10;

    // With more diseases than this, a quiet one has only its mention on the first page.
    private const int MostQuietSections = 6;

    public static string Of(Report report, DateOnly today)
    {
        var (briefing, bulletins) = report;
        var shown = bulletins.Where(bulletin =>
            bulletins.Count <= MostQuietSections || briefing.Attention.Contains(bulletin.Run.Target.Value)
        );
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        var run = bulletins[0].Run;
        var title = $"{Wording.Title(run.Dataset)}: bulletin of {bulletins.Max(bulletin => bulletin.Run.AsOf).Iso()}";
        return Html.Of(
                $"""
                <!doctype html>
                <html lang='en'><head><meta charset='utf-8'>
                <meta name='viewport' content='width=device-width, initial-scale=1'>
                <meta http-equiv='Content-Security-Policy' content='{Policy}'>
                <title>{title}</title><style>{Html.Trusted(style.ReadToEnd())}</style></head>
                <body><main><h1>{title}</h1><p class='aside'>Written by Bellwether on {today}.</p>
                {Notice(
                    run.Simulated
                        ? "Simulated data. These figures are invented, and say nothing about any real place."
                        : null
                )}
                {SituationPage.Of(bulletins)}{BriefingPage.Of(briefing)}
                {shown.Select(bulletin => Section(bulletin, today))}
                </main></body></html>
                """
            )
            .ToString();
    }

    private static Html Notice(string? text) => text is null ? Html.Empty : Html.Of($"<p class='notice'>{text}</p>");

    private static Html Section(Bulletin bulletin, DateOnly today)
    {
        var (run, overview) = (bulletin.Run, bulletin.Overview);
        var rows = bulletin.Rows.ToList();
        var lead = rows.Where(row => row.Standing.Location == overview.Lead).ToList();
        var others = rows.Except(lead).Take(MostCharts).Select(row => Chart(row, 300, 150)).ToList();
        var age =
            run.NewestDatum is { } newest && run.IsStale(today, newest) && !run.Simulated
                ? $"The newest datum is of {newest.Iso()}, {Text.Count(today.DaysSince(newest), "day")} before "
                    + "this was written."
                : null;
        return Html.Of(
            $"""
            <section><h2>{Wording.Title(run.Target)}, by {run.Step.Name()}</h2>{Notice(age)}
            <p class='headline'>{string.Join(' ', overview.Headline)}</p>
            {(
                overview.Alerts.Count > 0
                    ? Html.Of($"<h3>Open alerts</h3>{Some(overview.Alerts.Select(alert => alert.Reason))}")
                    : Html.Empty
            )}
            <div class='large'>{Pictures.Map(Drawing.Of(bulletin.Shapes!), overview, bulletin.Shapes!.Credit)}
            {lead.Select(row =>
                Html.Of(
                    $"<div>{Chart(row, 480, 270)}</div>"))}</div>
            {rows.Where(row => row.Standing.IsUnusual()).Take(MostOutlooks).Union(lead).Select(Outlook)}
            <p class='aside'>Solid line: reported. Dashed line and bands: the median forecast, with its 50% and 95%
            intervals. Orange: where recent values should settle. Dotted lines: the thresholds at which a level begins.</p>
            {(
                others.Count > 0
                    ? Html.Of($"<h3>Other locations, by need of attention</h3><div class='small'>{others}</div>")
                    : Html.Empty
            )}
            <h3>Locations</h3>{Table(bulletin, rows)}
            <h3>Track record</h3>{Record(bulletin)}
            <h3>Data quality</h3>{Some(Quality(bulletin))}
            <h3>Method and versions</h3>{Html.List(Method(bulletin))}</section>
            """
        );

        Html Chart((Standing Standing, LocationForecast Forecast) row, double width, double height) =>
            Pictures.Chart(bulletin.Signal, run.Step, row.Standing, row.Forecast, width, height);
    }

    private static Html Outlook((Standing Standing, LocationForecast Forecast) row) =>
        row.Forecast.Outlook is { Sentences: [_, ..] sentences }
            ? Html.Of($"<h3>Outlook: {row.Standing.Name}</h3>{Html.List(sentences)}")
            : Html.Empty;

    private static Html Some(IEnumerable<string> lines) => Html.List(Wording.Some([.. lines], MostListed));

    private static Html Table(Bulletin bulletin, List<(Standing Standing, LocationForecast Forecast)> rows)
    {
        var date = bulletin.Forecasts.Max(forecast =>
            forecast.Horizons is [.., var last] ? last.TargetEndDate : forecast.LastClass()?.TargetEndDate
        );
        var table = Html.Table(
            ["Location", "Latest", "Level", "Trend", "Chance of growth", $"Forecast for {date?.Iso()}", "95% interval"],
            rows.Take(MostRows).Select(row => Cells(row.Standing, row.Forecast))
        );
        return rows.Count > MostRows
            ? Html.Of($"{table}<p>The first {MostRows} of {Text.Readable(rows.Count)}; the spreadsheet has all.</p>")
            : table;

        string[] Cells(Standing standing, LocationForecast forecast)
        {
            var last = forecast.Horizons is [.., var horizon] ? horizon.Quantiles : null;
            return
            [
                standing.Name
                    + (standing.IsUnusual() ? " (unusual)" : "")
                    + (standing.IsMissed() ? " (report missed?)" : "")
                    + (standing.HasAlert ? " (alert)" : ""),
                Amount(forecast.NewestValue),
                Wording.Label(standing.Level),
                Wording.Label(standing.Trend),
                forecast.Outlook?.Trend.ChanceOfGrowth is { } chance ? OutlookWords.Chance(chance) : Wording.None,
                last is null ? forecast.LastClass()?.MostLikely ?? Wording.None : Amount(last.Median),
                last?.Interval(95) is var (lower, upper) ? $"{Amount(lower)} to {Amount(upper)}" : Wording.None,
            ];
        }

        string Amount(double value) => bulletin.Signal.Amount(value);
    }

    private static Html Record(Bulletin bulletin)
    {
        var record = bulletin.Record?.Only(bulletin.Run.Model);
        if (record?.Models is [var own])
        {
            var table = Html.Table(
                [
                    "Horizon",
                    "Forecasts scored",
                    $"Error as a share of {record.Against}'s",
                    "50% intervals held",
                    "95% intervals held",
                ],
                own.ByHorizon.Select(
                    string[] (slice) =>
                        [
                            $"{slice.Horizon}",
                            Text.Readable(slice.Tasks),
                            slice.RelativeWis is { } ratio ? Text.Readable(Math.Round(ratio, 2)) : Wording.None,
                            Text.Percent(slice.Coverage50),
                            Text.Percent(slice.Coverage95),
                        ]
                )
            );
            var note = $"The error is the weighted interval score. Below 1 is better. {record.Nowcast?.InWords()}";
            return Html.Of($"{table}<p class='aside'>{note.Trim()}</p>");
        }

        var text = record switch
        {
            null => "This is an earlier forecast. The track record comes with the newest.",
            { Classes: [var classes] } => $"The likeliest class was right in {Text.Percent(classes.Accuracy)} of "
                + $"{Text.Count(classes.Tasks, "forecast")}, "
                + $"against {Text.Percent(classes.NaiveAccuracy)} for repeating the last.",
            _ => "No forecast of this model has a known outcome yet.",
        };
        return Html.Of($"<p>{text}</p>");
    }

    private static IEnumerable<string> Quality(Bulletin bulletin)
    {
        var (snapshot, run) = (bulletin.Snapshot, bulletin.Run);
        var changes = snapshot
            .Clean(run.Target, run.Step)
            .Values.SelectMany(cleaned => cleaned.Changes)
            .CountBy(change => change.Kind)
            .Select(kind => $"{kind.Key.InWords()}, {Text.Readable(kind.Value)}")
            .ToList();
        var stale = bulletin.Forecasts.Count(forecast => forecast.Stale);
        return
        [
            $"The newest datum is of {run.NewestDatum?.Iso()}. Locations whose data were overdue: "
                + $"{(stale == 0 ? "none" : Text.Readable(stale))}.",
            changes.Count == 0
                ? "Cleaning changed no value."
                : $"Values that cleaning changed in the whole history: {string.Join("; ", changes)}.",
            .. run.Warnings,
            .. run.Withheld.Select(place =>
                $"{snapshot.PlaceOf(place.Location).Name ?? place.Location} has no forecast. {place.Reason}"
            ),
        ];
    }

    private static IEnumerable<string> Method(Bulletin bulletin)
    {
        var run = bulletin.Run;
        yield return $"Made by the model {run.Model}, version {run.ModelVersion}, from the data released by "
            + $"{run.AsOf.Iso()}. Run {run.Id}.";
        var levels = bulletin.Forecasts.Select(forecast => forecast.Outlook?.Level).OfType<LevelOutlook>().ToList();
        var methods = levels
            .Select(level => level.Method)
            .OfType<ThresholdMethod>()
            .Distinct()
            .Select(OutlookWords.NameOf)
            .ToList();
        if (levels.Count > 0)
        {
            yield return methods.Count > 0
                ? $"Levels are set by {string.Join(", or by ", methods)}."
                : $"There are no levels. {levels[0].Reason}";
            yield return run.Step == Step.Day
                ? "Growth means that the next seven days exceed the last seven."
                : $"Growth means that the {run.Step.Name()} after the present one exceeds the underlying level in the "
                    + $"{run.Step.Name()} before the present one.";
            yield return "Unusual means higher than the periods before led one to expect, by more than chance allows. "
                + "The level compares with earlier years.";
        }

        yield return "A forecast says what usually follows such data. It does not foresee a new variant or "
            + "intervention.";
    }
}
