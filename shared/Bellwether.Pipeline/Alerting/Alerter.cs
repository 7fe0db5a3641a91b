using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Alerting;

/// <param name="Open">The event that fired each alert which has not cleared.</param>
/// <param name="Events">The last 500, newest first.</param>
internal sealed record AlertsView(
    DatasetName Dataset,
    IReadOnlyList<AlertRule> Rules,
    IReadOnlyList<AlertEvent> Open,
    IReadOnlyList<AlertEvent> Events
);

/// <summary>Applies a dataset's alert rules to the forecasts that it serves.</summary>
internal sealed class Alerter(Archives archives)
{
    private const int EventsShown = 500;

    public async Task AddAsync(DatasetName dataset, AlertRule rule, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        var known = snapshot.LocationsOf(rule.Target, snapshot.Require(rule.Target, "target")[0]);
        rule = rule with
        {
            Locations = [.. rule.Locations.Select(location => snapshot.Profile.Places.Find(location, known))],
        };
        if (!await archives.Alerts.TryAddAsync(dataset, rule, cancel))
        {
            throw BellwetherException.BadData(
                $"'{dataset}' has a rule '{rule.Name}' already. Remove it, or give this one another --name."
            );
        }
    }

    public async Task<AlertRule> RuleAsync(DatasetName dataset, string name, CancellationToken cancel)
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var rules = await archives.Alerts.RulesAsync(dataset, cancel);
        return rules.FirstOrDefault(rule => rule.Name == name)
            ?? throw BellwetherException.Unknown(Fault.NotFound, "rule", name, rules.Select(rule => rule.Name));
    }

    public async Task<AlertsView> ViewAsync(DatasetName dataset, CancellationToken cancel)
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var rules = await archives.Alerts.RulesAsync(dataset, cancel);
        var newestFirst = (await archives.Alerts.EventsAsync(dataset, cancel)).Reverse().ToList();
        var open = newestFirst
            .DistinctBy(alert => (alert.Rule, alert.Location))
            .Where(alert => alert.Kind == AlertKind.Fired && rules.Any(rule => rule.Name == alert.Rule));
        return new(dataset, rules, [.. open], [.. newestFirst.Take(EventsShown)]);
    }

    /// <summary>Returns what has newly fired or cleared. Doing it again changes nothing.</summary>
    public async Task<IReadOnlyList<AlertEvent>> ApplyAsync(DatasetName dataset, CancellationToken cancel)
    {
        var last = (await archives.Alerts.EventsAsync(dataset, cancel))
            .Reverse()
            .DistinctBy(alert => (alert.Rule, alert.Location))
            .ToDictionary(alert => (alert.Rule, alert.Location));
        var published = (await archives.Runs.KeysAsync(dataset, cancel)).Select(key => key.Target).ToHashSet();
        var runs = new RunQueries(archives);
        List<AlertEvent> added = [];
        foreach (
            var rule in (await archives.Alerts.RulesAsync(dataset, cancel)).Where(rule =>
                published.Contains(rule.Target)
            )
        )
        {
            var run = await runs.FindAsync(new(dataset, rule.Target), cancel);
            foreach (var forecast in await runs.ForecastsAsync(run, null, cancel))
            {
                if (
                    rule.After(last.GetValueOrDefault((rule.Name, forecast.Location)), run, forecast) is { } alert
                    && await archives.Alerts.TryAddAsync(alert, cancel)
                )
                {
                    added.Add(alert);
                }
            }
        }

        return added;
    }
}
