using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Models.Pooled;
using Bellwether.Models.Pooled.Inputs;

namespace Bellwether.Training.Pooled;

/// <summary>One signal, location and period.</summary>
/// <param name="Changes">The change in z after each step; NaN where it is not known.</param>
/// <param name="Weight">How often it is drawn, relative to the others.</param>
/// <param name="AsReleased">Whether its inputs are those of the release in which its period was the newest, and so as
/// rough as a live forecast's.</param>
internal sealed record TrainingRow(
    float[] Features,
    float[] Changes,
    DateOnly Date,
    double Weight,
    bool IsTarget,
    bool AsReleased
);

/// <summary>
/// Makes the rows: one for each period of each pooled signal, and for the target one more from each of its past
/// releases.
/// </summary>
internal sealed class TrainingRows(Snapshot snapshot, PooledPlan plan, bool corrected)
{
    private const int ReleasesUsed = 60;

    private readonly string _target = plan.Layout.Target;
    private readonly Step _step = plan.Layout.Step;

    public List<TrainingRow> Build()
    {
        var released = snapshot
            .DatedReleasesOf(_target, _ => true)
            .Where(release => release.Date < snapshot.AsOf)
            .GroupBy(release => release.Newest, release => release.Date!.Value)
            .Select(period => period.Min())
            .Distinct()
            .Order()
            .TakeLast(ReleasesUsed);
        var settled = plan.Signals.AsParallel().AsOrdered().SelectMany(signal => Settled(signal).ToList());
        var rough = released.AsParallel().AsOrdered().SelectMany(date => AsReleased(snapshot.Earlier(date)).ToList());
        return [.. settled.Where(HasLabel), .. rough.Where(HasLabel)];

        static bool HasLabel(TrainingRow row) => row.Changes.Any(float.IsFinite);
    }

    private IEnumerable<TrainingRow> Settled(string signal)
    {
        var panel = plan.HasBackground(signal)
            ? Panel.WithoutBackground(snapshot, signal, _step)
            : Panel.Of(snapshot, signal, _step, corrected);
        var leads = plan.Inputs.LeadPanels(snapshot, signal, corrected);
        return from pair in panel.Series
            let z = pair.Value.Z
            from point in z.Known.Skip(PooledForecaster.FewestPeriods - 1)
            where !double.IsNaN(z.After(point.Date, -2))
            select Row(panel, leads, pair.Key, point.Date, later => z[later] - point.Value);
    }

    private IEnumerable<TrainingRow> AsReleased(Snapshot then)
    {
        var now = snapshot.Comparable(_target, _step, corrected);
        var panel = Panel.Of(then, _target, _step, corrected);
        var leads = plan.Inputs.LeadPanels(then, _target, corrected);
        return from pair in panel.Series
            let series = pair.Value
            let newest = series.Z.Newest!.Value
            where
                then.AsOf < _step.Add(newest, 2)
                && now.ContainsKey(pair.Key)
                && series.Z.Count >= PooledForecaster.FewestPeriods
            let row = Row(panel, leads, pair.Key, newest, later =>
                series.Scale.ToZ(now[pair.Key][later]) - series.Z[newest]
            )
            select row with
            {
                AsReleased = true,
            };
    }

    // By month z is a logarithm, in which a place with a few cases is mostly chance and yet errs the most. So a count's
    // rows are drawn by the root of its size. The weights' mean over the locations is 1.
    private double SizeWeightOf(Panel panel, string location) =>
        _step == Step.Month && panel.Signal.IsAdditive
            ? Math.Sqrt(panel.Series[location].High) / panel.MeanRootHigh
            : 1;

    private TrainingRow Row(
        Panel panel,
        IReadOnlyList<Panel> leads,
        string location,
        DateOnly date,
        Func<DateOnly, double> changeBy
    ) =>
        new(
            plan.Inputs.Row(panel, leads, location, date),
            [.. Enumerable.Range(1, plan.Steps).Select(ahead => (float)changeBy(_step.Add(date, ahead)))],
            date,
            plan.Related.WeightOf(panel.Signal.Name, date) * SizeWeightOf(panel, location),
            IsTarget: panel.Signal.Name == _target,
            AsReleased: false
        );
}
