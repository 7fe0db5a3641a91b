using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Formats.Tables;
using Bellwether.Pipeline.Maps;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>One target's section of a bulletin.</summary>
internal sealed class TargetPage(Bulletin bulletin)
{
    private const int MostCharts = 9;
    private const int MostOutlooks = 3;
    private const int MostRows = 100;
    private const int MostListed = 10;

    private readonly Language _language = bulletin.Language;
    private readonly RunHeader _run = bulletin.Run;

    public Html Of(DateOnly today)
    {
        var (overview, rows) = (bulletin.Overview, bulletin.Rows.ToList());
        var lead = rows.Where(row => row.Standing.Location == overview.Lead).ToList();
        var others = rows.Except(lead)
            .Take(MostCharts)
            .Select(row => Pictures.Chart(bulletin, row.Standing, row.Forecast, 300, 150))
            .ToList();
        var age =
            _run.NewestDatum is { } newest && _run.IsStale(today, newest) && !_run.Simulated
                ? _language.Say(
                    $"The newest datum is of {newest}, {_language.Days(today.DaysSince(newest)):age} before this "
                        + $"was written."
                )
                : null;
        var key = _language.Say(
            "Solid line: reported. Dashed line and bands: the median forecast, with its 50% and 95% intervals. "
                + "Orange: where recent values should settle. Dotted lines: the thresholds at which a level begins."
        );
        var small =
            others.Count > 0
                ? Html.Of(
                    $"<h3>{_language.Say("Other locations, by need of attention")}</h3><div class='small'>{others}</div>"
                )
                : Html.Empty;
        return Html.Of(
            $"""
            <section><h2>{_language.Title(_run.Target, _run.Step)}</h2>{Html.Paragraph("notice", age)}
            <p class='headline'>{Phrases.Joined(overview.Headline)}</p>
            {overview.Notes.Select(note => Html.Paragraph("notice note", note))}
            {Part(_language.Say("Open alerts"), overview.Alerts.Select(alert => alert.Reason))}
            <div class='large'>{Pictures.Map(
                Drawing.Of(bulletin.Shapes!),
                overview,
                bulletin.Shapes!.Credit,
                _language
            )}
            {lead.Select(row =>
                Html.Of($"<div>{Pictures.Chart(bulletin, row.Standing, row.Forecast, 480, 270)}</div>")
            )}</div>
            {rows.Where(row => row.Standing.IsUnusual()).Take(MostOutlooks).Union(lead).Select(Outlook)}
            <p class='aside'>{key}</p>{small}
            <h3>{_language.Say("Locations")}</h3>{Table()}{SeasonPage.Of(bulletin)}
            <h3>{_language.Say("Track record")}</h3>{Record()}
            {Part(_language.Say("Data quality"), Quality())}
            {Html.Part(_language.Say("Method and versions"), Method())}</section>
            """
        );
    }

    private Html Part(string heading, IEnumerable<string> lines) =>
        Html.Part(heading, _language.FirstLines([.. lines], MostListed));

    private Html Outlook((Standing Standing, LocationForecast Forecast) row) =>
        Html.Part(
            _language.Say($"Outlook: {row.Standing.Name:place}"),
            Retelling.Of(_language, bulletin.Snapshot, _run).Of(row.Forecast).Outlook?.Sentences ?? []
        );

    private Html Table()
    {
        var standings = bulletin.Overview.Locations;
        var isByClass = bulletin.Forecasts is [{ Horizons: [] }, ..];
        string[] headings =
        [
            _language.Say("Location"),
            _language.Say("Latest"),
            _language.Say("Level"),
            _language.Say("Trend"),
            isByClass ? _language.Say("Chance of a higher class") : _language.Say("Chance of growth"),
            _language.Say($"Forecast for {standings.Max(standing => standing.Figures.Date):date}"),
            isByClass ? _language.Say("Chance of that class") : _language.Say("95% interval"),
        ];
        var more =
            standings.Count > MostRows
                ? _language.Say($"The first {MostRows:count} of {standings.Count:all}; the spreadsheet has all.")
                : null;
        return Html.Of(
            $"{Html.Table(headings, standings.Take(MostRows).Select(Cells))}{Html.Paragraph("aside", more)}"
        );
    }

    private string[] Cells(Standing standing)
    {
        var figures = standing.Figures;
        return
        [
            Phrases.Joined(
                standing.Name,
                standing.IsUnusual() ? _language.Say("(unusual)") : null,
                standing.IsMissed() ? _language.Say("(report missed?)") : null,
                standing.HasAlert ? _language.Say("(alert)") : null
            ),
            Phrases.Joined(
                figures.Latest,
                figures.Expected is { } settled ? _language.Say($"(should settle near {settled})") : null,
                figures.NewestDatum < _run.NewestDatum ? $"({_language.Date(figures.NewestDatum)})" : null
            ),
            _language.Label(standing.Level),
            _language.Label(standing.Trend),
            figures.RiseInWords,
            figures.Forecast,
            figures.Range,
        ];
    }

    private Html Record()
    {
        var record = bulletin.Record?.Only(_run.Model);
        if (record?.Models is [var own])
        {
            var table = Html.Table(
                [
                    _language.Say("Horizon"),
                    _language.Say("Forecasts scored"),
                    _language.Say("Error as a share of baseline's"),
                    _language.Say("50% intervals held"),
                    _language.Say("95% intervals held"),
                ],
                own.ByHorizon.Select(
                    string[] (slice) =>
                        [
                            $"{slice.Horizon}",
                            _language.Number(slice.Tasks),
                            slice.RelativeWis is { } ratio ? _language.Number(Math.Round(ratio, 2)) : Wording.None,
                            _language.Percent(slice.Coverage50),
                            _language.Percent(slice.Coverage95),
                        ]
                )
            );
            var note = Phrases.Joined(
                _language.Say("The error is the weighted interval score. Below 1 is better."),
                record.Nowcast?.InWords(_language),
                record.Season?.InWords(_language)
            );
            return Html.Of($"{table}<p class='aside'>{note}</p>");
        }

        var text = record switch
        {
            null => _language.Say("This is an earlier forecast. The track record comes with the newest."),
            { Classes: [var classes] } => _language.Say(
                $"The likeliest class was right in {_language.Percent(classes.Accuracy):share} of "
                    + $"{classes.Tasks:count} forecasts, "
                    + $"against {_language.Percent(classes.NaiveAccuracy):naive} for repeating the last."
            ),
            _ => _language.Say("No forecast of this model has a known outcome yet."),
        };
        return Html.Of($"<p>{text}</p>");
    }

    private IEnumerable<string> Quality()
    {
        var (snapshot, told) = (bulletin.Snapshot, Retelling.Of(_run, _language));
        var changes = snapshot
            .Clean(_run.Target, _run.Step)
            .Values.SelectMany(cleaned => cleaned.Changes)
            .CountBy(change => change.Kind)
            .Select(kind => $"{NameOf(kind.Key)}, {_language.Number(kind.Value)}")
            .ToList();
        var stale = bulletin.Forecasts.Count(forecast => forecast.Stale);
        return
        [
            _language.Say(
                $"The newest datum is of {_run.NewestDatum:date}. Locations whose data were overdue: "
                    + $"{(stale == 0 ? _language.Say("none") : _language.Number(stale)):count}."
            ),
            changes.Count == 0
                ? _language.Say("Cleaning changed no value.")
                : _language.Say(
                    $"Values that cleaning changed in the whole history: {string.Join("; ", changes):changes}."
                ),
            .. told.Warnings,
            .. from place in told.Withheld
            where place.ByEditor is null
            select Phrases.Joined(
                _language.Say($"{snapshot.PlaceOf(place.Location).Name ?? place.Location:place} has no forecast."),
                place.Reason
            ),
        ];
    }

    private string NameOf(ChangeKind kind) =>
        kind switch
        {
            ChangeKind.Excluded => _language.Say("excluded"),
            ChangeKind.Negative => _language.Say("negative"),
            ChangeKind.FallingTotal => _language.Say("falling total"),
            ChangeKind.Unreported => _language.Say("unreported"),
            ChangeKind.Backlog => _language.Say("backlog"),
            ChangeKind.Outlier => _language.Say("outlier"),
            ChangeKind.Gap => _language.Say("gap"),
            ChangeKind.Outage => _language.Say("outage"),
            ChangeKind.LateReports => _language.Say("late reports"),
            _ => _language.Say("suppressed"),
        };

    private IEnumerable<string> Method()
    {
        yield return _language.Say(
            $"Made by the model {_run.Model:model}, version {_run.ModelVersion:version}, "
                + $"from the data released by {_run.AsOf:date}. Run {_run.Id:run}."
        );
        if (_run.Approval is { On: var approved })
        {
            yield return _language.Say($"An editor approved it on {approved:date}.");
        }

        var levels = bulletin.Forecasts.Select(forecast => forecast.Outlook?.Level).OfType<LevelOutlook>().ToList();
        var methods = levels
            .Select(level => level.Method)
            .OfType<ThresholdMethod>()
            .Distinct()
            .Select(_language.Method)
            .ToList();
        if (levels.Count > 0)
        {
            yield return methods.Count > 0
                ? _language.Say($"Levels are set by {string.Join(_language.Say(", or by "), methods):methods}.")
                : Phrases.Joined(_language.Say("There are no levels."), _language.Retell(levels[0].Reason ?? ""));
            yield return _run.Step switch
            {
                Step.Day => _language.Say("Growth means that the next seven days exceed the last seven."),
                Step.Week => _language.Say(
                    "Growth means that the week after the present one exceeds the underlying level in the week "
                        + "before the present one."
                ),
                _ => _language.Say(
                    "Growth means that the month after the present one exceeds the underlying level in the month "
                        + "before the present one."
                ),
            };
            yield return _language.Say(
                "Unusual means higher than the periods before led one to expect, by more than chance allows. "
                    + "The level compares with earlier years."
            );
        }

        yield return _language.Say(
            "A forecast says what usually follows such data. It does not foresee a new variant or intervention."
        );
    }
}
