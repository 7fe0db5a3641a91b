using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Columns;
using Bellwether.Models.Panels;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Decides, from the profile and else from the data, which signals a model pools and what its inputs are.
/// </summary>
internal sealed class PooledPlan
{
    private readonly Snapshot _snapshot;
    private readonly Signal _target;
    private readonly LocalKnowledge _knowledge;

    public PooledPlan(TrainingTask task, PooledSettings settings)
    {
        (_snapshot, _target, _knowledge) = (task.Snapshot, task.Counts, task.Snapshot.Profile.Knowledge);
        Related = new(task);
        var others = Related.Others.ToList();
        var pooled = settings.Pool?.Where(signal => _snapshot.Require(signal, "signal").Contains(task.Step))
            ?? Related.Outcomes;
        Signals = [.. pooled.Prepend(_target.Name).Distinct()];

        var panel = Panel.Of(_snapshot, _target.Name, task.Step);
        var leads = Signals.ToDictionary(
            signal => signal,
            IReadOnlyList<string> (signal) => [.. CompanionOf(signal, others)]
        );

        // What the profile knows of needs no looking for.
        var candidates = others.Where(signal => _knowledge.PoolMemberOf(signal.Name) is null);
        var ranked = LeadFinder.Rank(candidates, panel).ToList();
        List<string> proven = [.. leads[_target.Name].Union(NamesOf(ranked.Where(lead => lead.IsProven)))];

        // By month the weather acts slowly, and unevenly between places. That helps the networks, though the test of
        // one correlation often misses it.
        var weather = ranked.Where(lead => task.Step == Step.Month && lead.Signal.Topic == Signal.Weather);
        leads[_target.Name] = [.. proven.Union(NamesOf(weather)).Take(ColumnContext.MostLeads)];
        var diseases = Signals.Select(signal => _snapshot.Catalog[signal].Disease).OfType<string>().Distinct();
        Context = new(
            task.Step,
            _target.Name,
            _knowledge.Season() ?? SeasonOf(panel),
            _knowledge.Holidays,
            [.. diseases.Take(ColumnContext.MostDiseases)],
            settings.Companion ? leads : []
        )
        {
            UnprovenLeads = [.. leads[_target.Name].Except(proven)],
        };
        Columns = new(Context, [.. ColumnSet.RootColumns(Context)]);
        Steps = task.Step == Step.Month ? MonthlyColumns.Reach : ForecastCalendar.StepsNeeded(task.Horizon);
    }

    /// <summary>Those that lend their rows, the target first.</summary>
    public IReadOnlyList<string> Signals { get; }

    public ColumnContext Context { get; }

    public ColumnSet Columns { get; }

    /// <summary>How many periods ahead it learns.</summary>
    public int Steps { get; }

    public RelatedSignals Related { get; }

    /// <summary>Whether a signal is a syndrome's visits that lend their rows to a target of another kind.</summary>
    public bool HasBackground(string signal) =>
        _snapshot.Catalog[signal].Role == Role.ClinicShare && _target.Role != Role.ClinicShare;

    private static IEnumerable<string> NamesOf(IEnumerable<Lead> leads) => leads.Select(lead => lead.Signal.Name);

    private Season SeasonOf(Panel panel)
    {
        var values = panel
            .Roots.Values.SelectMany(
                series => series.Z.Known,
                (series, point) => (point.Date, point.Value - series.Mean)
            )
            .ToList();
        return values.Count > 0 ? Season.FittedTo(values) : new(_snapshot.AsOf);
    }

    private IEnumerable<string> CompanionOf(string signal, List<Signal> others) =>
        others
            .Append(_target)
            .Select(other => other.Name)
            .Where(other => other == _knowledge.PoolMemberOf(signal)?.Companion);
}
