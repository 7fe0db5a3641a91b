using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Scoring;

internal readonly record struct ScoredTask(DateOnly ReferenceDate, string Location, int Horizon);

/// <summary>
/// One model's scores against the values published in a snapshot. As in the hubs, the nation is not scored beside its
/// states.
/// </summary>
/// <param name="only">The one location to score, which may be the nation; null for all.</param>
internal sealed class Scorecard(Snapshot truth, string target, Step step, string? only = null)
{
    private readonly Dictionary<ScoredTask, Score> _scores = [];
    private readonly IReadOnlyDictionary<string, Series> _published = truth.Published(target, step);
    private readonly bool _hasStates = truth
        .Published(target, step)
        .Keys.Any(location => location != UsStates.Nation && UsStates.WithCode(location) is not null);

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
        var counts = only is null ? !(_hasStates && location == UsStates.Nation) : location == only;
        if (counts && _published.GetValueOrDefault(location)?[forecast.TargetEndDate] is { } value and not double.NaN)
        {
            _scores[new(referenceDate, location, forecast.Horizon)] = Score.Of(forecast.Quantiles, value);
        }
    }
}
