using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.DeepCovid;

/// <summary>
/// The paper's data module: one region's target and signals on the target's steps, each late signal shifted so that its
/// newest value is in the last row.
/// </summary>
internal sealed class RegionTable
{
    // A signal that is further behind than this has stopped.
    private const int LongestDelayDays = 56;
    private const double LargestChange = 1;

    private static readonly SnapshotCache<(string Signal, Step), IReadOnlyDictionary<string, Series>> UsableValues =
        new();

    private readonly DeepCovidDesign _design;
    private readonly Dictionary<string, (double[] Values, int Delay, double Offset, double Range)> _signals = [];
    private readonly double _offset;

    public RegionTable(Snapshot snapshot, DeepCovidDesign design, string location)
    {
        _design = design;
        var series =
            design.Step == Step.Week
                ? snapshot.Comparable(design.Signal)[location]
                : snapshot.Clean(design.Signal, Step.Day)[location].Series;
        Target = series.Until(series.Newest ?? series.End);
        Target = design is { Transform: Transform.Change, Step: Step.Week } ? WithoutBatches(Target) : Target;
        _offset = !snapshot.Catalog[design.Signal].IsAdditive ? Math.Max(1e-9, 0.02 * Sample.Mean(Target.Values)) : 1;
        foreach (var signal in design.Groups.Values.SelectMany(group => group).Distinct())
        {
            if (
                Aligned(snapshot, signal, location) is { Newest: { } newest } known
                && Target.End.DaysSince(newest) <= LongestDelayDays
            )
            {
                var (delay, last) = (Target.End.DaysSince(newest), double.NaN);
                double[] values =
                [
                    .. Enumerable
                        .Range(0, Target.Count)
                        .Select(row => last = known[Target.DateAt(row).AddDays(-delay)].Or(last)),
                ];
                var scale = Scale.Of(values);
                _signals[signal] = (
                    values,
                    delay,
                    Math.Max(1e-9, 0.02 * scale.Mean),
                    scale.Min < 0 ? scale.Max - scale.Min : 0
                );
            }
        }
    }

    /// <summary>It ends on the newest datum.</summary>
    public Series Target { get; }

    /// <summary>The signals that this region has, and that vary.</summary>
    public IReadOnlyList<string> Signals =>
        [
            .. _signals
                .Where(pair => pair.Value.Values.Where(double.IsFinite).Distinct().Skip(1).Any())
                .Select(pair => pair.Key),
        ];

    /// <summary>The last values of a signal as the networks get them, and by how many days it was shifted.</summary>
    public (double[] Values, int DelayDays)? Recent(string signal, int count) =>
        _signals.TryGetValue(signal, out var known)
            ? (known.Values.TakeLast(count).Where(double.IsFinite).Rounded(), known.Delay)
            : null;

    /// <summary>The signals, then the target's lags. NaN where a value is not known.</summary>
    public double[] Inputs(int row, IReadOnlyList<string> signals)
    {
        var level = LevelAt(row);
        return
        [
            .. signals.Select(signal => SignalAt(signal, row)),
            .. Enumerable.Range(0, _design.Lags).Select(lag => ToLabel(ValueAt(row - lag), level)),
        ];
    }

    public double ValueAt(int row) => row >= 0 && row < Target.Count ? Target.Values[row] : double.NaN;

    /// <summary>
    /// What a row's labels are measured from: the log of the mean of the last two weeks, or by day of the last seven
    /// days.
    /// </summary>
    public double LevelAt(int row) =>
        _design.Transform == Transform.None
            ? 0
            : Math.Log(
                Math.Max(
                    0,
                    Enumerable
                        .Range(0, _design.Step == Step.Week ? 2 : 7)
                        .Average(back => ValueAt(row - back).Or(ValueAt(row)))
                ) + _offset
            );

    public double ToLabel(double value, double level) =>
        _design.Transform == Transform.None ? value : Limited(Math.Log(Math.Max(0, value) + _offset) - level);

    public double FromLabel(double label, double level) =>
        Math.Max(0, _design.Transform == Transform.None ? label : Math.Exp(level + Math.Clamp(label, -6, 6)) - _offset);

    // An epidemic's first weeks, and batches of late reports, change by factors that would otherwise set the scale of
    // everything.
    private static double Limited(double logChange) => Math.Clamp(logChange, -LargestChange, LargestChange);

    // The change over three weeks, between weekly means: a log ratio, or if the signal can be negative a share of its
    // range.
    private double SignalAt(string signal, int row)
    {
        if (!_signals.TryGetValue(signal, out var known) || _design.Transform == Transform.None)
        {
            return known.Values?[row] ?? double.NaN;
        }

        var week = 7 / _design.Step.Rules().UsualDays;
        var (now, before) = row + 1 < 4 * week ? (double.NaN, double.NaN) : (MeanTo(row), MeanTo(row - 3 * week));
        return known.Range > 0
            ? (now - before) / known.Range
            : Limited(Math.Log((now + known.Offset) / (before + known.Offset)));

        double MeanTo(int last) => Sample.Mean(known.Values.AsSpan(last - week + 1, week));
    }

    private Series? Aligned(Snapshot snapshot, string signal, string location)
    {
        if (snapshot.StepsOf(signal) is not [var finest and not Step.Month, ..])
        {
            return null;
        }

        var (step, isCount) = (finest > _design.Step ? finest : _design.Step, snapshot.Catalog[signal].IsAdditive);
        var all = UsableValues.Get(snapshot, (signal, step), () =>
            snapshot.Clean(signal, step).ToDictionary(pair => pair.Key, pair => WithoutFalseZeros(pair.Value.Series))
        );
        var series = Geography.SeriesFor(snapshot, all, location, isCount);
        return (series is not null && step != _design.Step ? Geography.ByDay(series, isCount) : series)?.Until(
            Target.End
        );
    }

    // A week over twice the two before it is mostly old events reported late, and must not become the level that
    // forecasts start from.
    private static Series WithoutBatches(Series weeks) =>
        weeks.Map(
            (week, value) =>
                Math.Min(value, (2 * Math.Max(weeks[week.AddDays(-7)], weeks[week.AddDays(-14)]) + 20).Or(value))
        );

    // Some tables write 0 for what has not been reported. A zero is only believed among small whole numbers.
    private static Series WithoutFalseZeros(Series series)
    {
        List<double> others = [.. series.Known.Select(point => point.Value).Where(value => value != 0)];
        return others.All(double.IsInteger) && !(Sample.Median(others.Select(Math.Abs)) > 20)
            ? series
            : series.Map((_, value) => value == 0 ? double.NaN : value);
    }
}
