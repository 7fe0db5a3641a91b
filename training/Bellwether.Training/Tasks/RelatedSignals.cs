using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Training.Tasks;

/// <summary>The signals that a model may learn from beside its target, and how much each one's rows count.</summary>
internal sealed class RelatedSignals(TrainingTask task)
{
    public const double TargetWeight = 2;

    private const int MostPooled = 12;
    private const double OtherDiseaseWeight = 0.5;
    private const double QuietWeight = 0.2;

    private readonly Signal _target = task.Counts;
    private readonly LocalKnowledge _knowledge = task.Snapshot.Profile.Knowledge;

    /// <summary>
    /// Every other signal at the task's step: those that the profile knows first, then those of the same disease.
    /// </summary>
    public IEnumerable<Signal> Others =>
        task
            .Snapshot.Catalog.WithoutTotals.Where(signal =>
                signal != _target && task.Snapshot.StepsOf(signal.Name).Contains(task.Step)
            )
            .OrderBy(signal => (_knowledge.PoolMemberOf(signal.Name) is null, signal.Disease != _target.Disease));

    /// <summary>Those of them that measure a disease.</summary>
    public IEnumerable<string> Outcomes =>
        Others.Where(signal => signal.IsOutcome).Take(MostPooled).Select(signal => signal.Name);

    /// <summary>
    /// How often a signal's row of one date is drawn: the nearer it is to the target, the more often.
    /// </summary>
    public double WeightOf(string signal, DateOnly date)
    {
        var member = _knowledge.PoolMemberOf(signal);
        var disease = member?.Disease ?? task.Snapshot.Catalog[signal].Disease;
        var nearness = disease == _target.Disease ? 1 : OtherDiseaseWeight;
        var weight = signal == _target.Name ? TargetWeight : (member?.Weight ?? 1) * nearness;
        var isQuiet = _knowledge.CourseOf(disease).QuietMonths?.Contains(date.Month) ?? false;
        return isQuiet ? QuietWeight * weight : weight;
    }
}
