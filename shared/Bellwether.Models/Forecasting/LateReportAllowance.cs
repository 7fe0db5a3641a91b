using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;

namespace Bellwether.Models.Forecasting;

/// <summary>
/// Widens forecasts by what is not yet known of the values that they start from. The model is run again from the lowest
/// and from the highest third of the nowcast's draws, and the gap between its medians is added to its own spread.
/// </summary>
internal sealed class LateReportAllowance(IForecaster forecaster, ForecastTask task)
{
    // Less doubt than this about the last week adds little to any forecast's own error, and is not worth two more runs.
    private const double LeastDoubt = 0.1;

    // The mean of the highest third of a standard normal.
    private const double MeanOfThird = 1.09;

    private static readonly SnapshotCache<(TargetName, Step, int Direction), Snapshot> Shifted = new();

    private readonly Snapshot _ordinary = Surprises.Of(task.Snapshot, task.Target, task.Calendar.Step).Without;

    public IEnumerable<Outcome> Widen(IReadOnlyList<Outcome> outcomes)
    {
        List<string> doubtful = [.. outcomes.OfType<Prediction>().Select(each => each.Location).Where(IsDoubtful)];
        if (doubtful.Count == 0)
        {
            return outcomes;
        }

        var (lows, highs) = (RunFrom(doubtful, direction: -1), RunFrom(doubtful, direction: 1));
        return outcomes.Select(outcome =>
            (outcome, lows.GetValueOrDefault(outcome.Location), highs.GetValueOrDefault(outcome.Location))
                is (Prediction own, Prediction low, Prediction high)
                ? Widened(own, low, high)
                : outcome
        );
    }

    private IReadOnlyList<OpenPeriod> OpenIn(string location) =>
        task.Snapshot.OpenPeriodsOf(task.Target, task.Calendar.Step, location);

    // Each draw's sum over the last week, or by week and month its last period.
    private double[] LevelsOf(string location)
    {
        var last = OpenIn(location).TakeLast(task.Calendar.Step == Step.Day ? 7 : 1).ToList();
        return [.. Enumerable.Range(0, PlaceNowcast.DrawCount).Select(draw => last.Sum(period => period.Draws[draw]))];
    }

    private bool IsDoubtful(string location)
    {
        if (task.Counts.Name != task.Target || OpenIn(location).Count == 0)
        {
            return false;
        }

        var levels = LevelsOf(location);
        var (lower, upper) = (Sample.Quantile(levels, 0.16), Sample.Quantile(levels, 0.84));
        return upper - lower > 2 * LeastDoubt * Sample.Median(levels);
    }

    // Every doubtful location is shifted, so that no forecast depends on which others were asked for.
    private Dictionary<string, Outcome> RunFrom(List<string> locations, int direction)
    {
        var step = task.Calendar.Step;
        var shifted = Shifted.Get(task.Snapshot, (task.Target, step, direction), () =>
        {
            var standIns = task
                .Snapshot.Observe(task.Target, step)
                .Keys.Where(IsDoubtful)
                .SelectMany(location => ThirdOf(location, direction), (location, standIn) => (location, standIn))
                .ToLookup(each => each.location, each => each.standIn);
            return _ordinary.With(new StandIns(_ordinary, task.Target, step, standIns));
        });
        return forecaster
            .Forecast(task with { Snapshot = shifted, Locations = locations, Explain = false })
            .ToDictionary(outcome => outcome.Location);
    }

    private IEnumerable<StandIn> ThirdOf(string location, int direction)
    {
        var levels = LevelsOf(location);
        var third = Enumerable
            .Range(0, levels.Length)
            .OrderBy(draw => -direction * levels[draw])
            .Take(levels.Length / 3)
            .ToList();
        return OpenIn(location)
            .Select(period => new StandIn(period.Date, period.Reported, third.Average(draw => period.Draws[draw])));
    }

    private Prediction Widened(Prediction own, Prediction low, Prediction high)
    {
        List<Quantiles> horizons =
        [
            .. own.Horizons.Select(
                (quantiles, i) =>
                {
                    var offset = task.Counts.IsAdditive ? 1 : 0.02 * quantiles.Median + 1e-12;
                    var gap = Math.Log((high.Horizons[i].Median + offset) / (low.Horizons[i].Median + offset));
                    return quantiles.Widened(Math.Abs(gap) / (2 * MeanOfThird), offset);
                }
            ),
        ];
        return own.Widened(
            task,
            horizons,
            "Its newest values are not yet complete, so its intervals are wider than the model's own."
        );
    }
}
