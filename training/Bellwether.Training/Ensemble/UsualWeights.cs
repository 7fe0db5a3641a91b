using Bellwether.Core.Calendar;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Pooled;
using Bellwether.Models.Prior;
using Bellwether.Models.Prior.Inputs;
using Bellwether.Models.Seasonal;
using Bellwether.Models.Seir;
using Bellwether.Training.Prior.Simulation;
using Bellwether.Training.Seir;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Ensemble;

/// <summary>
/// The members, and their weights before any score is known. What was learnt from simulations leads while the history
/// is short, and gives way to what is learnt from the dataset as that grows.
/// </summary>
internal static class UsualWeights
{
    private const double SeirByWeek = 0.15;
    private const double SeirByDay = 0.55;

    // With borrowed rates, or by day on any disease but its own, it must earn more than this from its record.
    private const double SeirUnproven = 0.02;

    // Pooled's share beside the simulated networks: in a small dataset, and in a very large one.
    private const double PooledByWeek = 0.5;
    private const double PooledByMonth = 0.75;
    private const double MostPooled = 0.98;

    // Seasonal's share of what pooled leaves, in a small weekly dataset. It errs otherwise than the networks, but more.
    private const double Seasonal = 0.25;

    // With this many rows, pooled has taken half of what it can from the simulated networks.
    private const double ManyRows = 15_000;

    public static Dictionary<string, double> For(TrainingTask task)
    {
        var (snapshot, step) = (task.Snapshot, task.Step);
        var periods = PeriodsOf(task.Counts.Name);

        // Pooled also learns from related signals, whose history may be far longer than the target's.
        var pooledPeriods =
            periods < PooledForecaster.FewestPeriods
                ? 0
                : new RelatedSignals(task).Outcomes.Select(PeriodsOf).Append(periods).Max();
        var weeks = periods / (double)PriorLayout.Of(step).Unit;
        var (pooledFrom, pooledBy) = step == Step.Month ? (16, 48) : (36, 78);
        var size = 1 - 1 / (1 + Math.Pow(RowsIn(task) / ManyRows, 4));
        var pooled =
            step == Step.Day
                ? 0
                : Ramp(pooledPeriods, pooledFrom, pooledBy)
                    * double.Lerp(step == Step.Month ? PooledByMonth : PooledByWeek, MostPooled, size);
        var adapted = (1 - pooled) * (step == Step.Day ? Ramp(weeks, 4, 12) : Ramp(weeks, 26, 52));

        // Prior has seen no real series. Years of related ones, from before the target began, take its place.
        var replaced = step == Step.Day ? 0 : Ramp((pooledPeriods - periods) / step.Rules().PerYear, 1, 3);
        pooled += replaced * (1 - pooled - adapted);
        var seasonal = step == Step.Week ? Seasonal * (1 - size) : 0;
        var rates = RateSource.For(task);
        var seir =
            !Suits(task) ? 0
            : rates.IsBorrowed || (step == Step.Day && !rates.IsPapers) ? SeirUnproven * Ramp(weeks, 6, 10)
            : step == Step.Day ? SeirByDay * Ramp(weeks, 6, 10)
            : SeirByWeek * Ramp(weeks, 9, 14);

        // Seir knows how epidemics move, as the simulated networks do. So its weight comes from them first.
        var leftBySeir = pooled < 1 ? Math.Max(0, 1 - seir - pooled) / (1 - pooled) : 0;
        return new()
        {
            [PooledModel.Id] = Math.Min(pooled, 1 - seir),
            [AdaptedModel.Id] = leftBySeir * (1 - seasonal) * adapted,
            [PriorModel.Id] = leftBySeir * (1 - seasonal) * (1 - pooled - adapted),
            [SeasonalModel.Id] = leftBySeir * seasonal * (1 - pooled),
            [SeirModel.Id] = seir,
        };

        int PeriodsOf(string signal) =>
            snapshot.Comparable(signal, step, corrected: false).Values.Max(series => (int?)series.Known.Count()) ?? 0;
    }

    // By week, seir rests on one pathogen's assumed rates. Admissions for a syndrome are of many.
    private static bool Suits(TrainingTask task)
    {
        var seir = ModelCatalog.Named(SeirModel.Id);
        var target = task.Snapshot.Catalog[task.Target];
        return seir.Steps.Contains(task.Step)
            && (
                task.Step == Step.Week
                    ? target is { Role: Role.Admissions, Measure: Measure.Count, Disease: not null }
                    : target is { IsAdditive: true, Role: Role.Cases or Role.Deaths or Role.Hospitalized }
            )
            && task.Snapshot.Observe(task.Target, task.Step)
                .Keys.Any(location => task.Snapshot.PlaceOf(location).Population > 0);
    }

    // Each counted as a share of one of the target's own.
    private static double RowsIn(TrainingTask task)
    {
        var related = new RelatedSignals(task);
        var rows =
            from signal in related.Outcomes.Prepend(task.Counts.Name)
            from series in task.Snapshot.Comparable(signal, task.Step, corrected: false).Values
            from point in series.Known
            group 1 by (signal, point.Date) into date
            select date.Count() * related.WeightOf(date.Key.signal, date.Key.Date);
        return task.Step == Step.Day ? 0 : rows.Sum() / RelatedSignals.TargetWeight;
    }

    private static double Ramp(double value, double from, double to) => Math.Clamp((value - from) / (to - from), 0, 1);
}
