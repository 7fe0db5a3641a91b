using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;

namespace Bellwether.Pipeline.Reports;

/// <summary>How a report is to be told.</summary>
/// <param name="Horizon">The one whose forecast the tables show; null for the last.</param>
internal sealed record Telling(Language Language, int? Horizon = null)
{
    public static Telling Usual { get; } = new(Language.English);
}

/// <summary>What one run says is happening.</summary>
/// <param name="Lead">The location that stands for the whole: the widest total, or else the first of the list.</param>
/// <param name="Locations">Those that need attention come first.</param>
internal sealed record Overview(
    string Run,
    TargetName Target,
    bool Simulated,
    IReadOnlyList<string> Headline,
    IReadOnlyList<AlertEvent> Alerts,
    LocationCode? Lead,
    IReadOnlyList<Standing> Locations
)
{
    /// <summary>That of the whole dataset. It is given where no target or run was named.</summary>
    public Briefing? Briefing { get; init; }

    /// <summary>What editors have said: their note, and why a value or a place is left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The address of the next page.</summary>
    public string? Next { get; init; }

    public static Overview Of(
        Snapshot snapshot,
        RunHeader run,
        IReadOnlyList<LocationForecast> forecasts,
        IEnumerable<AlertEvent> open,
        Telling telling
    )
    {
        List<AlertEvent> alerts =
        [
            .. open.Where(alert => alert.Target == run.Target && IsKnownTo(run, alert))
                .OrderByDescending(alert => alert.Chance),
        ];
        var alerted = alerts.Select(alert => alert.Location).ToHashSet();
        var areas = forecasts.Where(forecast => snapshot.PlaceOf(forecast.Location).Group is null).ToList();
        var totals = snapshot.Places.TotalsAmong(areas.Select(forecast => forecast.Location.Value));
        var standings = forecasts
            .Select(forecast =>
                StandingOf(snapshot, run, forecast, telling) with
                {
                    IsPart = !totals.Contains(forecast.Location) && snapshot.PlaceOf(forecast.Location).Group is null,
                    HasAlert = alerted.Contains(forecast.Location),
                    ObservedReproduction = forecast.Outlook?.ObservedReproduction?.Value,
                    HasRisen = forecast.Outlook?.LastWeeks?.HaveRisen() == true,
                }
            )
            .OrderByDescending(standing => standing.Attention())
            .ToList();
        var whole =
            areas.Count == 1
                ? areas[0]
                : areas
                    .Where(forecast => totals.Contains(forecast.Location))
                    .MinBy(forecast => snapshot.Places.AncestorsOf(forecast.Location).Count());
        var signal = snapshot.Catalog[run.Target];
        var canAdd = signal.IsAdditive && areas.TrueForAll(forecast => forecast.NewestDatum == run.NewestDatum);
        var headline = new Headline(telling.Language, run, signal).Of(
            whole,
            canAdd ? SumOf(areas, run.Step) : null,
            standings
        );
        return new(
            run.Id,
            run.Target,
            run.Simulated,
            [.. headline],
            alerts,
            whole?.Location ?? LeadAmong(standings)?.Location,
            standings
        )
        {
            Notes = [.. EditorsNotes.Of(snapshot, run, telling.Language)],
        };
    }

    // A place with no cases may come first for a level or a trend, and shows nothing.
    private static Standing? LeadAmong(List<Standing> standings) =>
        standings.Find(standing => standing.Recent.TakeLast(7).Any(value => value > 0)) ?? standings.FirstOrDefault();

    private static (double Reported, double Expected)? SumOf(List<LocationForecast> areas, Step step)
    {
        if (step != Step.Day)
        {
            return (
                areas.Sum(each => each.NewestValue),
                areas.Sum(each => each.NewestNowcast()?.Expected ?? each.NewestValue)
            );
        }

        var weeks = areas.Select(each => each.Outlook?.LastWeeks).OfType<LastWeeks>().ToList();
        return weeks.Count == areas.Count
            ? (weeks.Sum(each => each.Reported), weeks.Sum(each => each.Last.Median))
            : null;
    }

    // An archive's run is dated where its data end, and an alert on those data when they were ingested.
    private static bool IsKnownTo(RunHeader run, AlertEvent alert) =>
        alert.AsOf <= run.AsOf || (alert.Run == "" && alert.ReferenceDate <= run.NewestDatum);

    private static Standing StandingOf(Snapshot snapshot, RunHeader run, LocationForecast forecast, Telling telling)
    {
        var signal = snapshot.Catalog[run.Target];
        var series = snapshot.Published(run.Target, run.Step).GetValueOrDefault(forecast.Location);
        var periods = run.Step == Step.Day ? 42 : 24;
        var earlier = Enumerable
            .Range(1 - periods, periods - 1)
            .Select(back =>
                series?.After(forecast.NewestDatum, back) is { } value && double.IsFinite(value) ? value : (double?)null
            )
            .SkipWhile(value => value is null);
        var level = forecast.Classes is null
            ? forecast.Outlook?.Level.Now
            : Thresholds.LevelIn(snapshot, run.Target, forecast.Location, forecast.NewestDatum);
        return new(
            forecast.Location,
            forecast.Name ?? forecast.Location,
            IsPart: true,
            level,
            forecast.Outlook?.Trend.Label,
            HasAlert: false,
            [.. earlier, forecast.NewestValue],
            [.. forecast.Horizons.Select(horizon => Text.Significant(horizon.Median, 4))]
        )
        {
            Figures = RowFigures.Of(forecast, level, telling.Horizon, signal, telling.Language),
            Stale = forecast.Stale,
            Newest = telling.Language.IsEnglish
                ? forecast.Outlook?.Newest
                : forecast.Outlook?.Newest?.In(telling.Language, signal, run.Step),
        };
    }
}
