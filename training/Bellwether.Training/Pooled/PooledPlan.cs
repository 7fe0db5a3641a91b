using Bellwether.Core.Calendar;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Pooled.Inputs;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Decides, from the profile and else from the data, which signals a model pools and what its inputs are.
/// </summary>
internal sealed class PooledPlan
{
    private const int MostPooled = 12;
    private const double TargetWeight = 2;
    private const double OtherDiseaseWeight = 0.5;
    private const double QuietWeight = 0.2;

    private readonly Snapshot _snapshot;
    private readonly Signal _target;
    private readonly LocalKnowledge _knowledge;

    public PooledPlan(TrainingTask task, PooledSettings settings)
    {
        (_snapshot, _target, _knowledge) = (task.Snapshot, task.Counts, task.Snapshot.Profile.Knowledge);
        var others = _snapshot
            .Catalog.WithoutTotals.Where(signal =>
                signal != _target && _snapshot.StepsOf(signal.Name).Contains(task.Step)
            )
            .OrderBy(signal => (_knowledge.PoolMemberOf(signal.Name) is null, signal.Disease != _target.Disease))
            .ToList();
        var pooled = settings.Pool?.Where(signal => _snapshot.Require(signal, "signal").Contains(task.Step))
            ?? others.Where(signal => signal.IsOutcome).Take(MostPooled).Select(signal => signal.Name);
        Signals = [.. pooled.Prepend(_target.Name).Distinct()];

        var panel = Panel.Of(_snapshot, _target.Name, task.Step);
        var leads = Signals.ToDictionary(
            signal => signal,
            IReadOnlyList<string> (signal) => [.. CompanionOf(signal, others)]
        );

        // What the profile knows of needs no looking for.
        var candidates = others
            .Where(signal => _knowledge.PoolMemberOf(signal.Name) is null)
            .Select(signal => Panel.Of(_snapshot, signal.Name, task.Step));
        leads[_target.Name] =
        [
            .. leads[_target.Name].Union(LeadFinder.Among(candidates, panel)).Take(PooledLayout.MostLeads),
        ];
        var diseases = Signals.Select(signal => _snapshot.Catalog[signal].Disease).OfType<string>().Distinct();
        Layout = new(
            task.Step,
            _target.Name,
            _knowledge.Season() ?? SeasonOf(panel),
            _knowledge.Holidays,
            [.. diseases.Take(PooledLayout.MostDiseases)],
            settings.Companion ? leads : []
        );
        Inputs = Layout.Inputs();
        Steps = task.Step == Step.Month ? MonthlyInputs.Reach : ForecastCalendar.StepsNeeded(task.Horizon);
    }

    /// <summary>Those that lend their rows, the target first.</summary>
    public IReadOnlyList<string> Signals { get; }

    public PooledLayout Layout { get; }

    public PooledInputs Inputs { get; }

    /// <summary>How many periods ahead it learns.</summary>
    public int Steps { get; }

    /// <summary>
    /// How often a signal's row of one date is drawn: the nearer it is to the target, the more often.
    /// </summary>
    public double WeightOf(string signal, DateOnly date)
    {
        var member = _knowledge.PoolMemberOf(signal);
        var disease = member?.Disease ?? _snapshot.Catalog[signal].Disease;
        var nearness = disease == _target.Disease ? 1 : OtherDiseaseWeight;
        var weight = signal == _target.Name ? TargetWeight : (member?.Weight ?? 1) * nearness;
        var isQuiet = _knowledge.CourseOf(disease).QuietMonths?.Contains(date.Month) ?? false;
        return isQuiet ? QuietWeight * weight : weight;
    }

    private Season SeasonOf(Panel panel)
    {
        var values = panel
            .Series.Values.SelectMany(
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
