using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Outlooks;

/// <summary>Gives any model's forecasts their paths, and from those their outlooks.</summary>
/// <param name="own">How the model's own past errors went together, if it knows.</param>
internal sealed class OutlookMaker(
    Snapshot snapshot,
    string target,
    ForecastCalendar calendar,
    Dependence? own,
    PeakWindow? window
)
{
    private const int ReplayedOrigins = 12;
    private const int ReplayedLocations = 30;

    // A total follows what its parts share, and a running total mostly what it has reached already.
    private const double NearlyAll = 0.95;

    private readonly Signal _signal = snapshot.Catalog[target];
    private readonly Surprises _surprises = Surprises.Of(snapshot, target, calendar.Step);
    private readonly HashSet<string> _totals = snapshot.Places.TotalsAmong(snapshot.Clean(target, calendar.Step).Keys);

    public LocationForecast With(LocationForecast forecast)
    {
        if (forecast.Horizons.Count == 0)
        {
            return forecast;
        }

        // A jump is part of its own location's past, and of no other's.
        var location = forecast.Location;
        var read = _surprises.HasJumped(location) ? snapshot : _surprises.Without;
        var past = PastOf(read, location);
        var ceiling = snapshot.CeilingOf(_signal, location, snapshot.Reviewed(target, calendar.Step)[location]);
        var recipe = RecipeFor(forecast, past, ceiling) with { Ceiling = ceiling < double.MaxValue ? ceiling : null };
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

        var finding = _surprises.FindingOf(location);
        var paths = PathValues.Of(forecast, recipe);
        var course = new Course(read, _signal, past, forecast, paths)
        {
            Finding = finding,
            BeforeJump = _surprises.HasJustJumped(location) ? PastOf(_surprises.Without, location) : null,
            Ceiling = ceiling,
            Open = OpenPaths.Of(OpenIn(read, location), paths, calendar.Step, location),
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

    private Series PastOf(Snapshot read, string location) =>
        read.WithLateReports(target, location, read.Clean(target, calendar.Step)[location].Series);

    private List<OpenPeriod> OpenIn(Snapshot read, string location) =>
        [
            .. snapshot
                .OpenPeriodsOf(target, calendar.Step, location)
                .Where(period => read.StandIns?.Cover(target, calendar.Step, location, period.Date) != true),
        ];

    private PathRecipe RecipeFor(LocationForecast forecast, Series past, double ceiling)
    {
        var rises = _signal.Measure == Measure.Total;
        var dependence = rises ? new([NearlyAll], Dependence.Usual(calendar.Step).Shared) : own ?? Replayed();
        dependence = _totals.Contains(forecast.Location) ? dependence with { Shared = NearlyAll } : dependence;
        if (calendar.Step == Step.Day)
        {
            return new(null, rises ? dependence : WithOwnNoise(dependence, forecast, past), rises);
        }

        // The error of horizon −1 is a part of that of horizon 0, so they correlate by the ratio of their spreads.
        var (settling, next) = (Settling(forecast, past), forecast.Horizons[0].Quantiles);
        var persistence = Math.Round(Math.Min(0.8, (SpreadOf(settling) / SpreadOf(next)).Or(0)), 3);
        var rounded = settling.Map(value => _signal.Rounded(Math.Min(value, ceiling)));
        return new(
            new(-1, calendar.DateOf(-1), rounded),
            dependence with
            {
                Persistence = [persistence, .. dependence.Persistence],
            },
            rises
        );

        static double SpreadOf(Quantiles quantiles) =>
            (Math.Sqrt(quantiles.Interval(80).Upper) - Math.Sqrt(quantiles.Interval(80).Lower))
            / Math.Sqrt(quantiles.Median + 1e-9);
    }

    // No more of a day's error passes than the series' own noise explains. In a large count that is little.
    private Dependence WithOwnNoise(Dependence dependence, LocationForecast forecast, Series past)
    {
        if (_signal.Measure != Measure.Count)
        {
            return dependence;
        }

        var lastSettled = past.Count - 1 - snapshot.OpenPeriodsOf(target, Step.Day, forecast.Location).Count;
        var dispersion = Dispersion.Of(past.Values.ToArray(), lastSettled, Step.Day);
        var days = forecast.Horizons.Take(14).ToList();
        var noise =
            days.Sum(day => dispersion / (day.Median + 1))
            / days.Sum(day => Math.Pow(day.Quantiles.LogDeviation(offset: 1), 2));
        return dependence with { Passing = Math.Round(Math.Min(dependence.Passing, noise.Or(1)), 3) };
    }

    // If it has been reported, only late reports can move it. If not, it lies on the way to horizon 0.
    private Quantiles Settling(LocationForecast forecast, Series past)
    {
        var (newest, date) = (forecast.NewestDatum, calendar.DateOf(-1));
        if (newest >= date)
        {
            var read = _surprises.HasJumped(forecast.Location) ? snapshot : _surprises.Without;
            var open = OpenIn(read, forecast.Location).Find(period => period.Date == date);
            return Quantiles.Of(open?.Draws ?? [past[date].Or(past[newest])]);
        }

        var way = calendar.StepsTo(-1, newest) / (double)calendar.StepsTo(0, newest);
        var next = forecast.Horizons[0].Quantiles;
        var median = double.Lerp(Math.Sqrt(Math.Max(0, past[newest])), Math.Sqrt(next.Median), way);
        return next.Map(value =>
            Math.Pow(Math.Max(0, median + Math.Sqrt(way) * (Math.Sqrt(value) - Math.Sqrt(next.Median))), 2)
        );
    }

    // A model that keeps no record of its errors takes the dependence of those that prior would have made here.
    private Dependence Replayed() => snapshot.Remember((nameof(Replayed), target, calendar.Step), () =>
        {
            var view = PriorView.Of(_surprises.Without, target, calendar.Step);
            var network = PriorModel.ForecasterFor(calendar.Step);
            var periods = calendar.Step == Step.Day ? 14 : 4;
            var past =
                from location in view.Locations.Except(_totals).Take(ReplayedLocations)
                let series = view.SeriesOf(location)
                from back in Enumerable.Range(1, ReplayedOrigins)
                let index = view.Length - 1 - back * view.Layout.Unit
                where series?.Has(index) == true && index >= series.First + PriorForecaster.FewestValues - 1
                let path = network.PathAt(view, location, index, periods, isLate: false)
                let scores = path.Select(
                    (quantiles, step) =>
                        series.Has(index + step + 1) ? quantiles.ScoreOf(series.Values[index + step + 1]) : double.NaN
                )
                select new PastScores(calendar.Step.Add(view.Start, index), location, [.. scores]);
            return Dependence.Of([.. past], calendar.Step);
        });
}
