using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Totals;

namespace Bellwether.Models;

/// <summary>
/// Turns a model's predictions into the forecasts that users see: dated, adding up, and with outlooks.
/// </summary>
internal sealed class RunFinisher
{
    private readonly ForecastTask _task;
    private readonly PlaceSums _sums;
    private readonly Dictionary<string, Prediction> _predictions;
    private readonly Dictionary<string, LocationForecast> _forecasts;
    private readonly Dependence? _dependence;

    /// <param name="predictions">Of the locations that are asked for, and of those that they rest on.</param>
    public RunFinisher(ForecastTask task, PlaceSums sums, IReadOnlyList<Prediction> predictions, Dependence? dependence)
    {
        (_task, _sums, _dependence) = (task, sums, dependence);
        var own = predictions.ToDictionary(prediction => prediction.Location);
        var borrowing = new ParentBorrowing(task, sums);
        _predictions = own.ToDictionary(pair => pair.Key, pair => borrowing.Applied(pair.Value, own));
        _forecasts = _predictions.ToDictionary(pair => pair.Key, pair => Describe(task, pair.Value));
    }

    public (List<LocationForecast> Forecasts, List<Explanation> Explanations) Finish(
        IReadOnlyList<string> locations,
        bool withOutlooks,
        PeakWindow? window
    )
    {
        var (snapshot, target, calendar) = (_task.Snapshot, _task.Target, _task.Calendar);
        var withPaths = locations
            .Where(code => _forecasts[code].Horizons.Count > 0 && (withOutlooks || _sums.PartsOf(code).Count > 0))
            .ToList();
        Dictionary<string, Reconciled> finished = [];
        if (withPaths.Count > 0)
        {
            var sums = new PathSums(
                _sums,
                new(snapshot, target, calendar, _dependence),
                snapshot.Catalog[target],
                _forecasts
            );
            finished = withPaths.AsParallel().WithCancellation(_task.Cancel).ToDictionary(code => code, sums.Of);
            var looking = withOutlooks
                ? new OutlookMaker(_task, window).With(
                    withPaths,
                    code => _forecasts.ContainsKey(code) ? sums.Of(code) : null,
                    _sums.PartsOf
                )
                : null;
            finished = looking is null
                ? finished
                : finished.ToDictionary(pair => pair.Key, pair => pair.Value with { Forecast = looking[pair.Key] });
        }

        return (
            [.. locations.Select(code => finished.GetValueOrDefault(code)?.Forecast ?? _forecasts[code])],
            [.. locations.Select(code => ExplanationOf(code, finished.GetValueOrDefault(code))).OfType<Explanation>()]
        );
    }

    private static LocationForecast Describe(ForecastTask task, Prediction prediction)
    {
        var (snapshot, calendar, location) = (task.Snapshot, task.Calendar, prediction.Location);
        var newest = snapshot.Clean(task.Target, calendar.Step)[location].Series.Newest!.Value;
        var reviewed = snapshot.Reviewed(task.Target, calendar.Step)[location];
        var age = snapshot.AsOf.DaysSince(newest);
        var stale = age >= snapshot.StaleAfterDays(task.Target, calendar.Step);
        var signal = snapshot.Catalog[task.Target];
        var ceiling = snapshot.CeilingOf(signal, location, reviewed);
        var horizons = calendar.Horizons.Zip(prediction.Horizons, (horizon, quantiles) =>
            new HorizonForecast(
                horizon,
                calendar.DateOf(horizon),
                quantiles.Map(value => signal.Rounded(Math.Min(value, ceiling)))
            )
        );
        var first = calendar.Horizons[0];
        string[] lateness = stale
            ?
            [
                Language.Stored(
                    $"Stale: the newest datum is {Language.English.Days(age):age} old, so horizon {first} is "
                        + $"{Language.English.Periods(calendar.Step, calendar.StepsTo(first, newest)):periods} "
                        + $"ahead of it."
                ),
            ]
            : [];

        string[] suppression = Series.BoundOf(reviewed[newest]) is { } most
            ?
            [
                Language.Stored(
                    $"Suppressed: the newest count was published only as at most {most}, "
                        + $"and half of that stands in for it."
                ),
            ]
            : [];

        return new(
            location,
            snapshot.PlaceOf(location).Name,
            newest,
            double.IsNaN(reviewed[newest])
                ? snapshot.Clean(task.Target, calendar.Step)[location].Series[newest]
                : reviewed[newest],
            age,
            stale,
            [.. horizons],
            [
                .. lateness,
                .. suppression,
                .. new[]
                {
                    Completeness.Warning(snapshot, task.Counts.Name, calendar.Step, location, newest),
                }.OfType<string>(),
                .. task.IsLate(location) ? [LoadedModel.LateWarning] : Array.Empty<string>(),
                .. prediction.Warnings,
            ],
            snapshot.NowcastsOf(task.Target, calendar.Step, location),
            prediction.Samples?.Select(path => Array.ConvertAll(path, value => Math.Min(value, ceiling))).ToList(),
            prediction.Class
        )
        {
            Classes = prediction.Classes,
        };
    }

    private Explanation? ExplanationOf(string location, Reconciled? finished) =>
        finished is { Recipe.Sums: not null }
            ? _predictions[location]
                .Explanation?.Restated(
                    _task,
                    _predictions[location].Horizons[^1],
                    finished.Forecast.Horizons[^1].Quantiles,
                    $"It is the sum of the forecasts of its {_sums.PartsOf(location).Count} parts."
                )
            : _predictions[location].Explanation;
}
