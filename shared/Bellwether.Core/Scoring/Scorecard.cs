using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Scoring;

internal readonly record struct ScoredTask(DateOnly ReferenceDate, string Location, int Horizon);

/// <summary>One model's scores against the values published in a snapshot. As in the hubs, the nation is not scored beside its states.</summary>
internal sealed class Scorecard(Snapshot truth)
{
    private readonly Dictionary<ScoredTask, Score> _scores = [];

    public IReadOnlyDictionary<ScoredTask, Score> Scores => _scores;

    public void Add(Run run)
    {
        var published = truth.Published(run.Header.Target, run.Header.Step);
        var hasStates = published.Keys.Any(location => location != UsStates.Nation && UsStates.WithCode(location) is not null);
        foreach (var forecast in run.Forecasts.Where(forecast => !(hasStates && forecast.Location == UsStates.Nation)))
        {
            foreach (var horizon in forecast.Horizons)
            {
                if (published.GetValueOrDefault(forecast.Location)?[horizon.TargetEndDate] is { } value and not double.NaN)
                {
                    _scores[new(run.Header.ReferenceDate, forecast.Location, horizon.Horizon)] = Score.Of(horizon.Quantiles, value);
                }
            }
        }
    }
}
