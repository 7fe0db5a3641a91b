using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// The rows of one round's file, in a hub's names and units. What the round does not list is left out, and what is
/// above the hub's cap is lowered to it; the warnings count both.
/// </summary>
/// <param name="populationOf">The dataset's population of one of our locations.</param>
internal sealed class Submission(HubMapping mapping, Func<string, double?> populationOf)
{
    private readonly List<HubRow> _rows = [];
    private readonly SortedSet<string> _leftOut = new(StringComparer.Ordinal);
    private readonly List<(HubTask Task, double Cap)> _capped = [];

    private int _samplesNumbered;

    public IReadOnlyList<HubRow> Rows => _rows;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (_leftOut.Min is { } example)
            {
                yield return $"{Text.Count(_leftOut.Count, "forecast")} left out that the round does not list, "
                    + $"such as {example}.";
            }

            foreach (var target in _capped.GroupBy(value => value.Task.Target))
            {
                var (task, cap) = target.First();
                yield return $"{Text.Count(target.Count(), "value")} lowered to the hub's cap, such as to "
                    + $"{Text.Readable(cap)} in {task}. The stored run is not capped.";
            }
        }
    }

    public void AddQuantiles(Run run, RoundTarget target)
    {
        var source = mapping.Targets[target.Target.Name];
        foreach (var (forecast, horizon, task, rule) in ListedTasks(run, target, HubRow.Quantile, withSettling: true))
        {
            var (factor, population) = ScaleOf(target, task, forecast.Location);
            var quantiles = horizon.Quantiles.Map(value => value * factor);
            var cap = Math.Min(rule.Most, source.CapFor(population));
            var isWhole = source.IsWhole || rule.IsWhole;
            foreach (var level in rule.Ids.All.OrderBy(HubRow.Number))
            {
                if (quantiles.At(HubRow.Number(level)) is { } value)
                {
                    Add(task, HubRow.Quantile, level, Fit(task, value, cap, isWhole));
                }
            }

            if (target.RuleFor(task, HubRow.Median) is { IsRequired: true } median)
            {
                Add(task, HubRow.Median, "", Fit(task, quantiles.Median, cap, isWhole || median.IsWhole));
            }
        }
    }

    /// <summary>As many paths as the hub takes, over the horizons that it lists.</summary>
    public void AddSamples(Run run, RoundTarget target)
    {
        if (target.Rules.Outputs.GetValueOrDefault(HubRow.Sample) is not { Samples: { } samples } rule)
        {
            return;
        }

        var source = mapping.Targets[target.Target.Name];
        var count = Math.Clamp(PathValues.UsualCount, samples.Fewest, samples.Most);

        // Paths of one number belong together across locations, so they share an id unless the hub wants each
        // location's apart.
        var isJoint = !samples.CompoundColumns.Contains(HubTask.LocationColumn);
        var firstId = _samplesNumbered;
        foreach (var forecast in run.Forecasts)
        {
            firstId = isJoint ? firstId : _samplesNumbered;
            _samplesNumbered = firstId + count;
            foreach (var period in forecast.WithPaths(count).Paths ?? [])
            {
                var task = target.TaskFor(forecast.Location, period.TargetEndDate);
                if (target.RuleFor(task, HubRow.Sample) is null)
                {
                    continue;
                }

                var (factor, population) = ScaleOf(target, task, forecast.Location);
                var cap = Math.Min(rule.Most, source.CapFor(population));
                foreach (var (path, value) in period.Values.Index())
                {
                    Add(
                        task,
                        HubRow.Sample,
                        Text.Exact(firstId + path + 1),
                        Fit(task, factor * value, cap, source.IsWhole || rule.IsWhole)
                    );
                }
            }
        }
    }

    /// <summary>The run's peaks must have been looked for among the hub's own weeks.</summary>
    public void AddPeaks(Run run, RoundTarget target)
    {
        var source = mapping.Targets[target.Target.Name];
        foreach (var forecast in run.Forecasts)
        {
            if (forecast.Outlook?.Peak is not { Size: { } size } peak)
            {
                continue;
            }

            var ofSize = target.SeasonTaskFor(source.PeakSize ?? "", forecast.Location);
            foreach (
                var level in target.RuleFor(ofSize, HubRow.Quantile)?.Ids.All.OrderBy(HubRow.Number)
                    ?? Enumerable.Empty<string>()
            )
            {
                var (factor, population) = ScaleOf(target, ofSize, forecast.Location);
                Add(
                    ofSize,
                    HubRow.Quantile,
                    level,
                    Fit(
                        ofSize,
                        factor * (size.At(HubRow.Number(level)) ?? size.Median),
                        source.CapFor(population),
                        source.IsWhole
                    )
                );
            }

            var ofWeek = target.SeasonTaskFor(source.PeakWeek ?? "", forecast.Location);
            foreach (var week in target.RuleFor(ofWeek, HubRow.Pmf) is null ? [] : peak.EveryDate(target.Step))
            {
                Add(ofWeek, HubRow.Pmf, week.Date.Iso(), week.Chance);
            }
        }
    }

    /// <summary>In each path, the change is from horizon −1, as that path has it settle.</summary>
    public void AddRateChanges(Run run, RoundTarget target)
    {
        const int Paths = 2000;
        foreach (
            var location in ListedTasks(run, target, HubRow.Pmf, withSettling: false).GroupBy(listed => listed.Item1)
        )
        {
            if (
                populationOf(location.Key.Location) is not { } population
                || location.Key.WithPaths(Paths).Paths is not { } paths
            )
            {
                continue;
            }

            foreach (var (_, horizon, task, _) in location)
            {
                var chances = RateChange.Chances(
                    paths[0].Values,
                    paths[horizon.Horizon + 1].Values,
                    horizon.Horizon,
                    population
                );
                foreach (var (category, chance) in RateChange.Categories.Zip(chances))
                {
                    Add(task, HubRow.Pmf, category, chance);
                }
            }
        }
    }

    private (double Factor, double? Population) ScaleOf(RoundTarget target, HubTask task, string location)
    {
        var source = mapping.Targets[target.Target.Name];
        var population = mapping.PopulationOf(task.Location) ?? populationOf(location);
        var factor = source.Unit.FactorTo(target.UnitFor(source), population)
            ?? throw BellwetherException.BadData(
                $"{task} needs the population of {location}. Ingest a table of locations that has it."
            );
        return (factor, population);
    }

    // Rounded first, so that rounding cannot carry a value over the cap.
    private double Fit(HubTask task, double value, double cap, bool isWhole)
    {
        var rounded = isWhole ? Math.Round(value, MidpointRounding.AwayFromZero) : value;
        if (rounded <= cap)
        {
            return rounded;
        }

        var highest = isWhole ? Math.Floor(cap) : cap;
        _capped.Add((task, highest));
        return highest;
    }

    private void Add(HubTask task, string type, string id, double value) =>
        _rows.Add(new(task, type, id, value.ToString("0.########", CultureInfo.InvariantCulture), _rows.Count + 2));

    private IEnumerable<(LocationForecast, HorizonForecast, HubTask, OutputRule)> ListedTasks(
        Run run,
        RoundTarget target,
        string outputType,
        bool withSettling
    )
    {
        foreach (var forecast in run.Forecasts)
        {
            var settling = withSettling ? forecast.Outlook?.Paths.Settling : null;
            foreach (var horizon in forecast.Horizons.Prepend(settling).OfType<HorizonForecast>())
            {
                var task = target.TaskFor(forecast.Location, horizon.TargetEndDate);
                if (target.RuleFor(task, outputType) is { } rule)
                {
                    yield return (forecast, horizon, task, rule);
                }
                else if (horizon != settling && target.RuleFor(task, HubRow.Sample) is null)
                {
                    _leftOut.Add(task.ToString());
                }
            }
        }
    }
}
