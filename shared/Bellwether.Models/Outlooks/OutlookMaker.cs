using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Outlooks;

/// <summary>Counts a forecast's outlook from its paths.</summary>
internal sealed class OutlookMaker(
    Snapshot snapshot,
    string target,
    ForecastCalendar calendar,
    PathMaker maker,
    PeakWindow? window
)
{
    private readonly Signal _signal = snapshot.Catalog[target];
    private readonly Surprises _surprises = Surprises.Of(snapshot, target, calendar.Step);

    public LocationForecast With(LocationForecast forecast, PathRecipe recipe)
    {
        if (recipe.Rises)
        {
            var reason = $"It is a running total. Forecast {snapshot.Catalog.CountOf(target)} for this.";
            return forecast with
            {
                Outlook = new(
                    [],
                    new() { Reason = reason },
                    new() { Reason = reason },
                    new() { Reason = reason },
                    new() { Reason = reason },
                    null,
                    recipe
                ),
            };
        }

        var location = forecast.Location;
        var read = maker.ReadFor(location);
        var finding = _surprises.FindingOf(location);
        var paths = PathValues.Of(forecast, recipe);
        var course = new Course(read, _signal, maker.PastOf(read, location), forecast, paths)
        {
            Finding = finding,
            BeforeJump = _surprises.HasJustJumped(location) ? maker.PastOf(_surprises.Without, location) : null,
            Ceiling = recipe.Ceiling ?? double.MaxValue,
            Open = OpenPaths.Of(maker.OpenIn(read, location), paths, calendar.Step, location),
        };
        var outlook = OutlookOf(course, recipe);
        return forecast with
        {
            Warnings =
                finding?.Surprise == Surprise.MissedReport
                    ? [finding.Sentence()!, .. forecast.Warnings]
                    : forecast.Warnings,
            Outlook = outlook with { Sentences = [.. OutlookWords.Of(course, outlook)] },
        };
    }

    private Outlook OutlookOf(Course course, PathRecipe recipe)
    {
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
            PeakFinder.Of(course, recipe, window),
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
