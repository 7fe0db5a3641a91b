using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Scoring;

internal readonly record struct ScoredTask(DateOnly ReferenceDate, LocationCode Location, int Horizon);

/// <summary>
/// One model's scores against the values published in a snapshot. As in the hubs, a total is not scored beside its
/// parts.
/// </summary>
/// <param name="only">The one location to score, which may be a total; null for all.</param>
internal sealed class Scorecard(Snapshot truth, string target, Step step, string? only = null)
{
    private const double LeastComplete = 0.95;

    private readonly ConcurrentDictionary<string, List<DateOnly>> _incomplete = new();
    private readonly Dictionary<ScoredTask, Score> _scores = [];
    private readonly IReadOnlyDictionary<string, Series> _published = truth.Published(target, step);
    private readonly HashSet<string> _totals = truth.Places.TotalsAmong(truth.Published(target, step).Keys);

    /// <summary>Whether a period is left out while it is known to lack over a twentieth of its reports.</summary>
    public bool WaitsForLateReports { get; init; }

    public IReadOnlyDictionary<ScoredTask, Score> Scores => _scores;

    public void Add(Run run)
    {
        foreach (var forecast in run.Forecasts)
        {
            foreach (var horizon in forecast.Horizons)
            {
                Add(run.Header.ReferenceDate, forecast.Location, horizon);
            }
        }
    }

    public void Add(DateOnly referenceDate, string location, HorizonForecast forecast)
    {
        var counts = only is null ? !_totals.Contains(location) : location == only;
        if (
            counts
            && !IsIncomplete(location, forecast.TargetEndDate)
            && _published.GetValueOrDefault(location)?[forecast.TargetEndDate] is { } value and not double.NaN
        )
        {
            _scores[new(referenceDate, location, forecast.Horizon)] = Score.Of(forecast.Quantiles, value);
        }
    }

    private bool IsIncomplete(string location, DateOnly date) =>
        WaitsForLateReports
        && _published.ContainsKey(location)
        && _incomplete
            .GetOrAdd(location, _ =>
                [
                    .. (truth.NowcastsOf(target, step, location) ?? [])
                        .Where(period => period.Reported < LeastComplete * period.Expected)
                        .Select(period => period.Date),
                ]
            )
            .Contains(date);
}
