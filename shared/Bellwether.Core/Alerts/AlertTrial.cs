using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Alerts;

/// <summary>Applies a rule to a backtest's runs, and holds what it would have said against what happened.</summary>
internal sealed class AlertTrial
{
    private readonly AlertRule _rule;
    private readonly Dictionary<string, AlertEvent> _last = [];
    private readonly List<(RunHeader Run, LocationForecast Forecast, bool Fires, bool IsOpen)> _rounds = [];

    public AlertTrial(AlertRule rule, TargetName target) =>
        _rule =
            rule.Target != target && rule.IsForAllDiseases != true
                ? throw BellwetherException.WrongCall("alert", $"The rule '{rule.Name}' is for {rule.Target}.")
            : !rule.NeedsForecast()
                ? throw BellwetherException.WrongCall(
                    "alert",
                    $"The rule '{rule.Name}' reads no forecast. Try it with `bellwether detect --from --to`."
                )
            : rule.Condition == AlertCondition.Capacity
                ? throw BellwetherException.WrongCall(
                    "alert",
                    "Beds are worked out from an assumed stay, so there is no truth to hold a rule on capacity against."
                )
            : rule;

    public void Add(Run run)
    {
        foreach (var forecast in run.Forecasts)
        {
            if (AlertEvidence.Of(_rule, run.Header, forecast) is not { } evidence)
            {
                continue;
            }

            var change = _rule.After(_last.GetValueOrDefault(forecast.Location), evidence);
            if (change is not null)
            {
                _last[forecast.Location] = change;
            }

            _rounds.Add(
                (
                    run.Header,
                    forecast,
                    change?.Kind == AlertKind.Fired,
                    _last.GetValueOrDefault(forecast.Location)?.Kind == AlertKind.Fired
                )
            );
        }
    }

    /// <summary>In sentences.</summary>
    public IEnumerable<string> Verdict(Snapshot truth)
    {
        var known = _rounds
            .Select(round => (round.Fires, round.IsOpen, Outcome: OutcomeOf(truth, round.Run, round.Forecast)))
            .Where(round => round.Outcome.IsKnown)
            .ToList();
        var fired = known.FindAll(round => round.Fires);
        var leads = fired.Select(round => round.Outcome.DaysAhead).OfType<int>().ToList();
        var due = known.FindAll(round => round.Outcome.DaysAhead is not null);
        yield return $"The rule '{_rule.Name}' would have fired {Text.Count(fired.Count, "time")} with a known "
            + $"outcome, and been right in {leads.Count}.";
        if (leads.Count > 0 && _rule.Condition == AlertCondition.Level)
        {
            yield return $"When right, it came a median of "
                + $"{Text.Count(leads.Order().ElementAt(leads.Count / 2), "day")} before the end of the first "
                + $"period at that level.";
        }

        yield return $"It was open for {due.Count(round => round.IsOpen)} of the "
            + $"{Text.Count(due.Count, "forecast")} after which its condition came true.";
    }

    private (bool IsKnown, int? DaysAhead) OutcomeOf(Snapshot truth, RunHeader run, LocationForecast forecast)
    {
        if (truth.Published(run.Target, run.Step).GetValueOrDefault(forecast.Location) is not { } series)
        {
            return (false, null);
        }

        if (_rule.Condition == AlertCondition.Growth)
        {
            var (before, after) = Trends.ComparedBy(run.Step, run.ReferenceDate);
            var change = after.Sum(date => series[date]) - before.Sum(date => series[date]);
            return (!double.IsNaN(change), change > 0 ? after[^1].DaysSince(run.AsOf) : null);
        }

        if (forecast.Outlook!.Level.Horizons?.Take(_rule.Within).ToList() is not { } horizons)
        {
            return (false, null);
        }

        var first = horizons.Find(horizon =>
            Thresholds.LevelOf(series[horizon.TargetEndDate], horizon.Thresholds) >= _rule.Level
        );
        return (
            first is not null || horizons.TrueForAll(horizon => !double.IsNaN(series[horizon.TargetEndDate])),
            first?.TargetEndDate.DaysSince(run.AsOf)
        );
    }
}
