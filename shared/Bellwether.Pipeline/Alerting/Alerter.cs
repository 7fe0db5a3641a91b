using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;

namespace Bellwether.Pipeline.Alerting;

/// <param name="Open">The event that fired each alert which has not cleared.</param>
/// <param name="Events">The last 500, newest first.</param>
internal sealed record AlertsView(
    DatasetName Dataset,
    IReadOnlyList<AlertRule> Rules,
    IReadOnlyList<AlertEvent> Open,
    IReadOnlyList<AlertEvent> Events
)
{
    public AlertsView In(Language language) =>
        this with
        {
            Open = [.. Open.Select(alert => alert.In(language))],
            Events = [.. Events.Select(alert => alert.In(language))],
        };
}

/// <summary>Keeps a dataset's alert rules, and applies them to the data and forecasts that it serves.</summary>
internal sealed class Alerter(Archives archives)
{
    private const int EventsShown = 500;

    /// <summary>Returns why it cannot fire as things stand, in sentences.</summary>
    public async Task<IReadOnlyList<string>> AddAsync(DatasetName dataset, AlertRule rule, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        var namesakes = (await archives.Alerts.EventsAsync(dataset, cancel)).Where(alert => alert.Rule == rule.Name);
        rule = rule with
        {
            IsForAllDiseases = Diseases.AreMeantBy(rule.Target, snapshot) ? true : null,
            Generation = namesakes.Max(alert => (int?)alert.Generation + 1) ?? 0,
        };
        var targets = TargetsOf(rule, snapshot);
        List<string> known =
        [
            .. targets.SelectMany(each => snapshot.LocationsOf(each, snapshot.Require(each, "target")[0])).Distinct(),
        ];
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

        var forecast = (await archives.Runs.KeysAsync(dataset, cancel)).Select(key => key.Target.Value);
        var nightly = forecast.Union(Diseases.CurrentIn(snapshot)).ToHashSet();
        return
        [
            .. from target in targets
            let isForecast = !rule.NeedsForecast() || nightly.Contains(target)
            let obstacle = rule.ObstacleIn(snapshot, target) ?? (isForecast ? null : "Nothing forecasts it.")
            where obstacle is not null
            group target by obstacle into same
            select $"As things stand, this rule can never fire for {Language.English.Some([.. same])}. {same.Key}",
        ];
    }

    public async Task<AlertRule> RuleAsync(DatasetName dataset, string name, CancellationToken cancel)
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var rules = await archives.Alerts.RulesAsync(dataset, cancel);
        return rules.FirstOrDefault(rule => rule.Name == name)
            ?? throw BellwetherException.Unknown(Fault.NotFound, "rule", name, rules.Select(rule => rule.Name));
    }

    public async Task<AlertsView> ViewAsync(DatasetName dataset, CancellationToken cancel, Language? language = null)
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var rules = await archives.Alerts.RulesAsync(dataset, cancel);
        var events = await archives.Alerts.EventsAsync(dataset, cancel);
        var open = LastOfEach(events)
            .Where(alert => alert.Kind == AlertKind.Fired && rules.Any(rule => rule.Made(alert)));
        return new AlertsView(dataset, rules, [.. open], [.. events.Reverse().Take(EventsShown)]).In(
            language ?? Language.English
        );
    }

    /// <summary>Returns what has newly fired, cleared or been corrected. Doing it again changes nothing.</summary>
    public async Task<IReadOnlyList<AlertEvent>> ApplyAsync(DatasetName dataset, CancellationToken cancel)
    {
        if (await archives.Alerts.RulesAsync(dataset, cancel) is not [_, ..] rules)
        {
            return [];
        }

        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        var last = LastOfEach(await archives.Alerts.EventsAsync(dataset, cancel)).ToList();
        var judge = new AlertJudge(archives, snapshot);
        List<AlertEvent> added = [];
        foreach (var rule in rules)
        {
            var own = last.Where(rule.Made).ToLookup(alert => alert.Target.Value);

            // A signal may have gone with a retraction, and left its alerts behind.
            foreach (var target in TargetsOf(rule, snapshot).Union(own.Select(alerts => alerts.Key)))
            {
                foreach (var change in await judge.ChangesAsync(rule, target, own[target], cancel))
                {
                    var alert = change with { JudgedOn = archives.Clock.Today() };
                    if (await archives.Alerts.TryAddAsync(alert, cancel))
                    {
                        added.Add(alert);
                    }
                }
            }
        }

        return added;
    }

    private static IReadOnlyList<string> TargetsOf(AlertRule rule, Snapshot snapshot) =>
        rule.IsForAllDiseases == true ? Diseases.CurrentIn(snapshot) : [rule.Target];

    private static IEnumerable<AlertEvent> LastOfEach(IReadOnlyList<AlertEvent> oldestFirst) =>
        oldestFirst.Reverse().DistinctBy(alert => alert.Subject());
}
