using Bellwether.Core.Alerts;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Alerting;

/// <summary>
/// Holds a rule's alerts against what a dataset serves now, and checks that their grounds still stand.
/// </summary>
internal sealed class AlertJudge(Archives archives, Snapshot snapshot)
{
    // Ordinary revisions are smaller, or upward.
    private const double LeastKept = 0.8;

    private readonly RunQueries _runs = new(archives);

    /// <param name="last">The last event of each of the rule's alerts for this target.</param>
    public async Task<IReadOnlyList<AlertEvent>> ChangesAsync(
        AlertRule rule,
        string target,
        IEnumerable<AlertEvent> last,
        CancellationToken cancel
    )
    {
        var evidence = (await EvidenceAsync(rule, target, cancel)).ToDictionary(each => each.Location.Value);
        var alerts = last.ToDictionary(alert => alert.Location.Value);
        List<AlertEvent?> changes = [];
        foreach (var location in evidence.Keys.Union(alerts.Keys))
        {
            var (alert, now) = (alerts.GetValueOrDefault(location), evidence.GetValueOrDefault(location));
            if (alert?.Kind == AlertKind.Fired && await LostGroundsAsync(alert, now, cancel) is { } cause)
            {
                changes.Add(rule.Correct(alert, now, cause));
            }
            else if (now is not null)
            {
                changes.Add(rule.After(alert, now));
            }
        }

        return [.. changes.OfType<AlertEvent>()];
    }

    private async Task<IEnumerable<AlertEvidence>> EvidenceAsync(
        AlertRule rule,
        string target,
        CancellationToken cancel
    )
    {
        if (!rule.NeedsForecast())
        {
            return AlertEvidence.Of(rule, snapshot, target);
        }

        if (await _runs.ServedAsync(new(snapshot.Dataset.Name, target), cancel) is not { } run)
        {
            return [];
        }

        var forecasts = await _runs.ForecastsAsync(run, null, cancel);
        return forecasts.Select(forecast => AlertEvidence.Of(rule, run, forecast)).OfType<AlertEvidence>();
    }

    // Null if an open alert's run and datum stand.
    private async Task<Saying?> LostGroundsAsync(AlertEvent alert, AlertEvidence? now, CancellationToken cancel)
    {
        if (alert.Run != "")
        {
            // Its own run says nothing new. The next one will be made from the data as they are now.
            if (
                now?.Source.Run == alert.Run
                || await archives.Runs.FindAsync(alert.Dataset, alert.Run, cancel) is not { } run
            )
            {
                return null;
            }

            if (await Taint.OfAsync(archives, run, cancel) is [_, ..])
            {
                return language => language.Say("a release that it rested on was retracted");
            }

            if (run.Withdrawal is not null)
            {
                return language => language.Say("its run was withdrawn");
            }
        }

        return alert.Datum is { } datum ? RevisionOf(alert, datum) : null;
    }

    private Saying? RevisionOf(AlertEvent alert, AlertDatum datum)
    {
        var signal = snapshot.Catalog[snapshot.Catalog.CountOf(alert.Target)];
        var series = snapshot.Reviewed(signal.Name, datum.Step).GetValueOrDefault(alert.Location);
        var value = Detector.Usable(series?[datum.Date] ?? double.NaN);
        return double.IsNaN(value) || value < LeastKept * datum.Value ? Revision : null;

        string Revision(Language language)
        {
            var (amount, when) = (signal.Amount(datum.Value, language), language.During(datum.Step, datum.Date));
            return double.IsNaN(value)
                ? language.Say($"the {amount} {when} is no longer in the data")
                : language.Say($"the {amount} {when} was revised to {signal.Amount(value, language):revised}");
        }
    }
}
