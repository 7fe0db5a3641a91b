using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// The rows of one round's file, in a hub's names. What the round does not list is left out, and counted.
/// </summary>
internal sealed class Submission(HubRound round)
{
    private const string Quantile = "quantile";
    private const string Pmf = "pmf";

    private readonly List<HubRow> _rows = [];
    private readonly SortedSet<string> _leftOut = new(StringComparer.Ordinal);

    public IReadOnlyList<HubRow> Rows => _rows;

    /// <summary>The tasks that were forecast and that the round does not take.</summary>
    public IReadOnlyCollection<string> LeftOut => _leftOut;

    public bool Takes(string hubTarget) => round.Tasks.Any(task => task.Ids["target"].Admits(hubTarget));

    /// <param name="whole">Whether values are rounded, as FluSight asks of admissions.</param>
    public void AddQuantiles(Run run, bool whole)
    {
        foreach (var (_, horizon, task, rule) in Tasks(run, HubTargets.NameOf(run.Header.Target), Quantile))
        {
            var values = horizon.Quantiles.Values.Select(value =>
                whole || rule.IsWhole ? Math.Round(value, MidpointRounding.AwayFromZero) : value
            );
            Add(
                task,
                Quantile,
                Quantiles.Levels.Select(Text.Exact).Zip(values).Where(pair => rule.Ids.Admits(pair.First))
            );
        }
    }

    /// <summary>
    /// The change is from the week before the reference date, as it is expected to settle. If that week has not been
    /// published, it is taken to lie between the newest value and the first median, in proportion to the time.
    /// </summary>
    public void AddRateChanges(Run run, Func<string, double?> populationOf)
    {
        foreach (var (forecast, horizon, task, _) in Tasks(run, RateChange.Target, Pmf))
        {
            var newest = forecast.Nowcast?.FirstOrDefault(week => week.Date == forecast.NewestDatum)?.Expected
                ?? forecast.NewestValue;
            var days = (double)run.Header.ReferenceDate.DaysSince(forecast.NewestDatum);
            var before = double.Lerp(newest, forecast.Horizons[0].Median, (days - 7) / days);
            if (populationOf(forecast.Location) is { } population)
            {
                Add(
                    task,
                    Pmf,
                    RateChange.Categories.Zip(
                        RateChange.Chances(horizon.Quantiles, horizon.Horizon, before, population)
                    )
                );
            }
        }
    }

    private void Add(HubTask task, string type, IEnumerable<(string Id, double Value)> values)
    {
        foreach (var (id, value) in values)
        {
            _rows.Add(new(task, type, id, value.ToString("0.########", CultureInfo.InvariantCulture), _rows.Count + 2));
        }
    }

    private IEnumerable<(LocationForecast Forecast, HorizonForecast Horizon, HubTask Task, OutputRule Rule)> Tasks(
        Run run,
        string target,
        string type
    )
    {
        foreach (
            var (forecast, horizon) in run.Forecasts.SelectMany(
                forecast => forecast.Horizons,
                (forecast, horizon) => (forecast, horizon)
            )
        )
        {
            var task = new HubTask(
                run.Header.ReferenceDate.Iso(),
                target,
                Text.Exact(horizon.Horizon),
                horizon.TargetEndDate.Iso(),
                forecast.Location
            );
            if (
                round.Tasks.FirstOrDefault(rules => !rules.Mismatches(task).Any())?.Outputs.GetValueOrDefault(type) is
                { } rule
            )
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
