using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Detection;

/// <summary>The count of some periods together, beside what was expected before the first of them.</summary>
internal sealed record Test(int Periods, double Count, ExpectedCount Expected);

/// <summary>One period's tests. The first is of that period alone.</summary>
internal sealed record TestedPeriod(int Index, IReadOnlyList<Test> Tests);

/// <summary>Follows one series through time, and holds each count against the periods before it.</summary>
internal sealed class SeriesMonitor
{
    // Until then, an error is no outlier: it is all that shows the spread.
    private const int ErrorsBeforeCapping = 4;
    private const double FewestErrors = 1.5;

    private readonly CountedSeries _series;
    private readonly int[] _lengths;
    private readonly Baselines _baselines;
    private readonly PastErrors[] _errors;
    private readonly int _firstCase;
    private int _cappedInRow;

    /// <param name="lengths">The numbers of periods that are tested together, from 1 upward.</param>
    /// <param name="start">The first index that it will be given.</param>
    public SeriesMonitor(CountedSeries series, Step step, int[] lengths, int start)
    {
        _series = series;
        _lengths = lengths;
        _firstCase = Array.FindIndex(series.Ordinary, count => count > 0) is >= 0 and var found ? found : int.MaxValue;
        var cycle = Enumerable
            .Range(0, series.Counts.Length)
            .Select(index => index < start ? double.NaN : Cycle.At(step, series.Ordinary, index));
        _baselines = new(series.KnownShares, [.. cycle], lengths[^1]);
        _errors = Array.ConvertAll(lengths, periods => new PastErrors(periods));
    }

    /// <summary>Each baseline's ratio of count to expectation. False where there is none.</summary>
    public bool TryDepartures(int index, int periods, Span<double> ratios)
    {
        var count = SumTo(_series.Counts, index, periods);
        if (double.IsNaN(count) || !_baselines.TryExpect(index, periods, ratios))
        {
            return false;
        }

        foreach (ref var ratio in ratios)
        {
            ratio = (count + 1) / (ratio + 1);
        }

        return true;
    }

    /// <summary>Tests the next period, and then learns from it. Null if it cannot be judged.</summary>
    /// <param name="shared">For each length and baseline, the factor that like places share.</param>
    /// <param name="isWanted">False for a period that is only learnt from.</param>
    public TestedPeriod? Advance(int index, double[][] shared, bool isWanted)
    {
        List<Test>? tests = isWanted ? [] : null;
        var lesson = _series.Ordinary[index];
        Span<double> rivals = stackalloc double[PastErrors.Rivals];
        for (var length = 0; length < _lengths.Length; length++)
        {
            var periods = _lengths[length];
            var count = SumTo(_series.Counts, index, periods);
            if (double.IsNaN(count) || !_baselines.TryExpect(index, periods, rivals))
            {
                continue;
            }

            for (var baseline = 0; baseline < Baselines.Count; baseline++)
            {
                rivals[Baselines.Count + baseline] = rivals[baseline] * shared[length][baseline];
            }

            var errors = _errors[length];
            var expected = errors.Combine(rivals);
            if (expected.Errors >= FewestErrors)
            {
                tests?.Add(
                    new(
                        periods,
                        count,
                        index <= _firstCase
                            ? WithNoCaseYet(expected, index, periods)
                            : WithLateReports(expected, index, periods)
                    )
                );
            }

            if (!double.IsNaN(SumTo(_series.Ordinary, index, periods)))
            {
                var capped = errors.Count >= ErrorsBeforeCapping ? expected.Capped(count) : count;
                errors.Learn(rivals, expected, capped);
                lesson = periods == 1 ? LessonOf(count, capped) : lesson;
            }
        }

        _baselines.Learn(index, lesson);
        return tests is [{ Periods: 1 }, ..] ? new(index, tests) : null;
    }

    private static double SumTo(double[] counts, int index, int periods)
    {
        var sum = index + 1 >= periods ? 0 : double.NaN;
        for (var period = Math.Max(0, index + 1 - periods); period <= index; period++)
        {
            sum += counts[period];
        }

        return sum;
    }

    // The errors that it learnt from were those of settled counts.
    private ExpectedCount WithLateReports(ExpectedCount expected, int index, int periods)
    {
        var error = expected.Mean * SumTo(_series.ShareErrors, index, periods) / periods;
        return expected with { Variance = expected.Variance + error * error };
    }

    // The baselines forget, but every year without a case counts: half a case is shared among them all.
    private ExpectedCount WithNoCaseYet(ExpectedCount expected, int index, int periods)
    {
        var zeros = _series.Ordinary.AsSpan(0, index).Count(0.0);
        var share = Math.Min(1, Baselines.HalfCase * periods / zeros / expected.Mean);
        return expected with { Mean = share * expected.Mean, Variance = share * expected.Variance };
    }

    // An outbreak must not raise its own baseline. But a change that outlasts the longest test is the new level.
    private double LessonOf(double count, double capped)
    {
        _cappedInRow = capped == count ? 0 : _cappedInRow + 1;
        return _cappedInRow > _lengths[^1] ? count : capped;
    }
}
