using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;

namespace Bellwether.Pipeline.Queries;

/// <summary>Whether data have stopped coming, as of today and not as of a forecast.</summary>
internal static class Staleness
{
    // Today's release may be yet to come, so only the days that are over count.
    private static DateOnly LastWholeDay(DateOnly today) => today.AddDays(-1);

    public static bool IsStale(this Snapshot today, string signal, Step step, DateOnly? newestDatum) =>
        !today.Dataset.IsFinished
        && (
            newestDatum is not { } newest
            || LastWholeDay(today.AsOf).DaysSince(newest) >= today.StaleAfterDays(signal, step)
        );

    /// <summary>A warning if newer data than a plan's are overdue today, and otherwise none.</summary>
    public static string[] StaleWarnings(
        this Snapshot today,
        string target,
        Step step,
        DateOnly? newest,
        Language language
    ) =>
        newest is { } date && today.IsStale(target, step, date)
            ?
            [
                language.Say(
                    $"Stale: this forecast starts from data to {date:newest}, "
                        + $"which are {language.Days(today.AsOf.DaysSince(date)):age} old."
                ),
            ]
            : [];

    public static bool IsStale(this RunHeader run, DateOnly today, DateOnly? newestDatum) =>
        run.IsStaleOn(new[] { run.AsOf, LastWholeDay(today) }.Max(), newestDatum);

    /// <summary>A stored forecast as it stands today.</summary>
    public static LocationForecast On(this LocationForecast forecast, DateOnly today, RunHeader run) =>
        forecast.Stale || !run.IsStale(today, forecast.NewestDatum)
            ? forecast
            : forecast with
            {
                Stale = true,
                Warnings =
                [
                    .. forecast.Warnings,
                    Language.Stored(
                        $"Stale: the newest datum is now "
                            + $"{Language.English.Days(today.DaysSince(forecast.NewestDatum)):age} old."
                    ),
                ],
            };
}
