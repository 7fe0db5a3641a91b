using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Outlooks;

/// <summary>Counts a forecast's outlook from its paths.</summary>
internal sealed class OutlookMaker(ForecastTask task, PeakWindow? window)
{
    private readonly Signal _signal = task.Snapshot.Catalog[task.Target];

    /// <summary>Some locations' forecasts, each with its outlook.</summary>
    /// <param name="forecastOf">It has every location that those are sums of too.</param>
    public IReadOnlyDictionary<string, LocationForecast> With(
        IReadOnlyList<string> locations,
        Func<string, Reconciled?> forecastOf,
        Func<string, IReadOnlyList<string>> partsOf
    )
    {
        var (snapshot, calendar) = (task.Snapshot, task.Calendar);
        if (_signal.Measure == Measure.Total)
        {
            return locations
                .AsParallel()
                .ToDictionary(location => location, location => OfRunningTotal(forecastOf(location)!));
        }

        var end = window?.To
            ?? (
                calendar.Step == Step.Day
                    ? calendar.LastDate
                    : PeakWindow.EndAfter(
                        calendar.ReferenceDate,
                        calendar.Step,
                        Seasonality.Of(snapshot, task.Target, calendar.Step)
                    )
            );
        var noPeak = PeakFinder.ReasonAgainst(calendar, end);
        var courses = new Courses(snapshot, task.Target, calendar.Step, forecastOf, noPeak is null ? partsOf : _ => []);
        return new SeasonRun(courses, noPeak is null ? end : null, task.Cancel).ForEach(locations, (course, later) =>
        {
            var peak = noPeak is null ? PeakFinder.Of(course, later, window) : new() { Reason = noPeak };
            var outlook = OutlookOf(course, peak, forecastOf(course.Location)!.Recipe);
            return course.Forecast with
            {
                Warnings = course.Finding is { Surprise: Surprise.MissedReport } missed
                    ? [missed.Sentence(Language.English)!, .. course.Forecast.Warnings]
                    : course.Forecast.Warnings,
                Outlook = outlook with
                {
                    Sentences =
                    [
                        .. new OutlookWords(Language.English, _signal, course.Step).Of(
                            course.Forecast,
                            outlook,
                            snapshot.Profile.Knowledge.GenerationOf(_signal)
                        ),
                    ],
                },
            };
        });
    }

    private LocationForecast OfRunningTotal(Reconciled total)
    {
        var reason = Language.Stored(
            $"It is a running total. Forecast {task.Snapshot.Catalog.CountOf(task.Target):signal} for this."
        );
        return total.Forecast with
        {
            Outlook = new(
                [],
                new() { Reason = reason },
                new() { Reason = reason },
                new() { Reason = reason },
                new() { Reason = reason },
                null,
                total.Recipe
            ),
        };
    }

    private Outlook OutlookOf(Course course, Peak peak, PathRecipe recipe)
    {
        var (snapshot, target, calendar) = (task.Snapshot, task.Target, task.Calendar);
        var (location, step) = (course.Forecast.Location, calendar.Step);
        var (deaths, admissions) = (Severities.Of(course, Role.Deaths), Severities.Of(course, Role.Admissions));
        var admissionsOn = _signal is { Role: Role.Admissions, Measure: Measure.Count }
            ? course.ValueOn
            : admissions?.Paths();
        var generation =
            step == Step.Day && _signal.Measure == Measure.Count
                ? snapshot.Profile.Knowledge.GenerationOf(_signal)
                : null;
        return new(
            [],
            Trends.Of(course, calendar.ReferenceDate),
            OutlookParts.LevelOf(course),
            OutlookParts.TotalOf(course),
            peak,
            admissionsOn is null ? null : OutlookParts.BedsOf(course, admissionsOn),
            recipe
        )
        {
            Newest = course.Finding,
            LastWeeks = OutlookParts.LastWeeksOf(course),
            ObservedReproduction = generation is null
                ? null
                : new ReproductionHistory(course.Snapshot, target, step, location, generation).Newest(),
            Deaths = deaths?.Outlook(),
            Admissions = admissions?.Outlook(),
            End = _signal is { Role: Role.Cases, Measure: Measure.Count }
                ? OutbreakEnd.Of(snapshot, target, step, location)
                : null,
        };
    }
}
