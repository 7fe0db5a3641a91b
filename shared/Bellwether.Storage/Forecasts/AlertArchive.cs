using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;

namespace Bellwether.Storage.Forecasts;

/// <summary>A dataset's alert rules, what they have fired and cleared, and what of that is still to be sent.</summary>
internal sealed class AlertArchive(IStore store)
{
    private readonly Documents<AlertRule> _rules = new(store, StoreTable.Datasets);
    private readonly Documents<AlertEvent> _events = new(store, StoreTable.Datasets);
    private readonly Documents<string> _marks = new(store, StoreTable.Datasets);

    public Task<IReadOnlyList<AlertRule>> RulesAsync(DatasetName dataset, CancellationToken cancel) =>
        _rules.ListAsync(new("alert-rules", dataset), cancel);

    public Task<bool> TryAddAsync(DatasetName dataset, AlertRule rule, CancellationToken cancel) =>
        _rules.TryAddAsync(new("alert-rules", dataset), new(rule.Name), rule, cancel);

    public Task RemoveAsync(DatasetName dataset, string rule, CancellationToken cancel) =>
        _rules.DeleteAsync(new("alert-rules", dataset), [new(rule)], cancel);

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<AlertEvent>> EventsAsync(DatasetName dataset, CancellationToken cancel) =>
        [
            .. (await _events.ListAsync(new("alerts", dataset), cancel)).OrderBy(alert =>
                (alert.JudgedOn, alert.Sequence)
            ),
        ];

    /// <summary>False if it is stored already.</summary>
    public Task<bool> TryAddAsync(AlertEvent alert, CancellationToken cancel) =>
        _events.TryAddAsync(new("alerts", alert.Dataset), new(alert.ReferenceDate.Iso(), alert.Id), alert, cancel);

    public async Task<HashSet<string>> SentAsync(DatasetName dataset, CancellationToken cancel) =>
        [.. await _marks.ListAsync(new("alerts-sent", dataset), cancel)];

    public Task MarkSentAsync(AlertEvent alert, CancellationToken cancel) =>
        _marks.PutAsync(new("alerts-sent", alert.Dataset), new(alert.Id), alert.Id, cancel);

    /// <summary>
    /// Of several jobs that would send a dataset's alerts at once, one may. A claim that is never given up lasts its
    /// hour.
    /// </summary>
    public Task<bool> TryClaimAsync(DatasetName dataset, DateTimeOffset now, CancellationToken cancel) =>
        _marks.TryAddAsync(new("alerts-sending", dataset), HourOf(now), "", cancel);

    public Task ReleaseAsync(DatasetName dataset, DateTimeOffset claimed, CancellationToken cancel) =>
        _marks.DeleteAsync(new("alerts-sending", dataset), [HourOf(claimed)], cancel);

    private static Key HourOf(DateTimeOffset time) =>
        new(time.UtcDateTime.ToString("yyyyMMddHH", CultureInfo.InvariantCulture));
}
