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
        var unit = target.UnitFor(source);
        foreach (var (forecast, horizon, task, rule) in ListedTasks(run, target, HubRow.Quantile))
        {
            var population = mapping.PopulationOf(task.Location) ?? populationOf(forecast.Location);
            var factor = source.Unit.FactorTo(unit, population)
                ?? throw BellwetherException.BadData(
                    $"{task} needs the population of {forecast.Location}. Ingest a table of locations that has it."
                );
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

    /// <summary>
    /// The change is from the week before the reference date, as it is expected to settle. If that week has not been
    /// published, it is taken to lie between the newest value and the first median, in proportion to the time.
    /// </summary>
    public void AddRateChanges(Run run, RoundTarget target)
    {
        foreach (var (forecast, horizon, task, _) in ListedTasks(run, target, HubRow.Pmf))
        {
            if (populationOf(forecast.Location) is not { } population)
            {
                continue;
            }

            var newest = forecast.Nowcast?.FirstOrDefault(week => week.Date == forecast.NewestDatum)?.Expected
                ?? forecast.NewestValue;
            var days = (double)run.Header.ReferenceDate.DaysSince(forecast.NewestDatum);
            var before = double.Lerp(newest, forecast.Horizons[0].Median, (days - 7) / days);
            var chances = RateChange.Chances(horizon.Quantiles, horizon.Horizon, before, population);
            foreach (var (category, chance) in RateChange.Categories.Zip(chances))
            {
                Add(task, HubRow.Pmf, category, chance);
            }
        }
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
        string outputType
    )
    {
        foreach (var forecast in run.Forecasts)
        {
            foreach (var horizon in forecast.Horizons)
            {
                var task = target.TaskFor(forecast.Location, horizon.TargetEndDate);
                if (target.RuleFor(task, outputType) is { } rule)
                {
                    yield return (forecast, horizon, task, rule);
                }
                else
                {
                    _leftOut.Add(task.ToString());
                }
            }
        }
    }
}
