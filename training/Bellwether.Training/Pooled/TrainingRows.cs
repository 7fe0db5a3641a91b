using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Models.Panels;
using Bellwether.Models.Pooled;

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

    private readonly string _target = plan.Context.Target;
    private readonly Step _step = plan.Context.Step;
    private readonly ConcurrentDictionary<Panel, double> _meanRootHighs = new();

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
            ? Panel.Of(snapshot, signal, _step).WithoutBackground()
            : Panel.Of(snapshot, signal, _step, corrected);
        return from pair in panel.Roots
            let z = pair.Value.Z
            from point in z.Known.Skip(PooledForecaster.FewestPeriods - 1)
            where !double.IsNaN(z.After(point.Date, -2))
            select Row(panel, pair.Key, point.Date, later => z[later] - point.Value);
    }

    private IEnumerable<TrainingRow> AsReleased(Snapshot then)
    {
        var now = snapshot.Comparable(_target, _step, corrected);
        var panel = Panel.Of(then, _target, _step, corrected);
        return from pair in panel.Roots
            let series = pair.Value
            let newest = series.Z.Newest!.Value
            where
                then.AsOf < _step.Add(newest, 2)
                && now.ContainsKey(pair.Key)
                && series.Z.Count >= PooledForecaster.FewestPeriods
            let row = Row(panel, pair.Key, newest, later => series.Scale.ToZ(now[pair.Key][later]) - series.Z[newest])
            select row with
            {
                AsReleased = true,
            };
    }

    // By month z is a logarithm, in which a place with a few cases is mostly chance and yet errs the most. So a count's
    // rows are drawn by the root of its size. The weights' mean over the locations is 1.
    private double SizeWeightOf(Panel panel, string location) =>
        _step == Step.Month && panel.Signal.IsAdditive
            ? Math.Sqrt(panel.Roots[location].High)
                / _meanRootHighs.GetOrAdd(panel, each => each.Roots.Values.Average(series => Math.Sqrt(series.High)))
            : 1;

    private TrainingRow Row(Panel panel, string location, DateOnly date, Func<DateOnly, double> changeBy) =>
        new(
            plan.Columns.Row(panel, location, date),
            [.. Enumerable.Range(1, plan.Steps).Select(ahead => (float)changeBy(_step.Add(date, ahead)))],
            date,
            plan.Related.WeightOf(panel.Signal.Name, date) * SizeWeightOf(panel, location),
            IsTarget: panel.Signal.Name == _target,
            AsReleased: false
        );
}
