using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Describing;

/// <summary>Tells running totals from counts by their values, whatever the language of their heading.</summary>
internal sealed class RunningTotals
{
    private const int FewestWithHeading = 8;
    private const int FewestWithout = 12;
    private const double MostFalls = 0.1;

    // New counts can rise at every step too, but only while they grow faster than chance shakes them.
    private const double LeastOutbreakGrowth = 0.08;

    private readonly List<double> _changes = [];
    private readonly List<(double Rise, double Level)> _recent = [];
    private readonly int _longest;
    private readonly int _restarts;

    public RunningTotals(IEnumerable<Series> places)
    {
        foreach (var series in places)
        {
            var steps = series
                .Known.Zip(series.Known.Skip(1))
                .Where(pair => pair.First.Value != 0 || pair.Second.Value != 0)
                .ToList();
            DateOnly? restarted = null;
            foreach (var (index, (before, after)) in steps.Index())
            {
                // A year's or a season's total starts again once, and does not jump back as it would after a slip.
                var isRestart =
                    Derivation.HasRestarted(before.Value, after.Value, after.Date, series.Step)
                    && !(series.After(after.Date, 1) >= before.Value && before.Value > 10)
                    && !(restarted > after.Date.AddDays(-300));
                restarted = isRestart ? after.Date : restarted;
                _restarts += isRestart && index > 0 ? 1 : 0;
                _changes.AddRange(isRestart ? [] : [after.Value - before.Value]);
                _recent.AddRange(
                    isRestart || 3 * index < 2 * steps.Count ? [] : [(after.Value - before.Value, after.Value)]
                );
            }

            _longest = Math.Max(_longest, steps.Count);
        }
    }

    public bool Restart => _restarts > 0 && HardlyFall;

    public bool HardlyFall => _changes.Count(change => change < 0) < MostFalls * _changes.Count(change => change > 0);

    /// <summary>
    /// Whether a signal that is named as a count is a running total. It asks if the values leave that open.
    /// </summary>
    /// <param name="isAlone">Whether it is the table's only signal, so that <c>--values</c> can answer for it.</param>
    public bool AreMeantBy(Table table, string signal, bool isAlone)
    {
        if (!HardlyFall)
        {
            return false;
        }

        var remedy = isAlone ? "--values" : $"`signals --set {signal}.measure=total`";
        var saysTotal =
            SignalNaming.SaysTotal(signal) || SignalNaming.WordsOf(table, signal).Split('-').Contains("sum");
        var isSuspect =
            !SignalNaming.SaysNew(signal)
            && (_longest >= FewestWithout || CreepUpEverywhere())
            && HaveRandomRises()
            && !GrowLikeAnOutbreak();
        if (
            (saysTotal && _changes.Count >= FewestWithHeading)
            || (isSuspect && (!isAlone || Restart || RiseByLessThanChance()))
        )
        {
            var restarting = Restart ? " that starts again" : "";
            table.Remarks.Tell(
                $"{signal} hardly ever falls, so it is read as a running total{restarting} (--values new changes that)"
            );
            return true;
        }

        if (isSuspect)
        {
            throw table.Question(
                $"'{signal}' hardly ever falls, so it could be a running total or new counts",
                "--values",
                "cumulative",
                "new"
            );
        }

        if (saysTotal || _changes.Count >= FewestWithHeading)
        {
            table.Remarks.Tell(
                $"Check: {signal} is read as new counts, yet it hardly ever falls. If it is a running total, "
                    + (isAlone ? $"pass {remedy} cumulative" : $"use {remedy}")
            );
        }

        return false;
    }

    // A few dates are enough where many places each rise by a trifle, and none falls.
    private bool CreepUpEverywhere() =>
        _changes.Count >= 2 * FewestWithout
        && _changes.Min() >= 0
        && Sample.Median(_recent.Select(step => step.Rise / step.Level)) < LeastOutbreakGrowth / 4;

    // A total's rises are counts, which go up and down. A smooth curve's do not.
    private bool HaveRandomRises()
    {
        var bends = _changes
            .Zip(_changes.Skip(1), (before, after) => Math.Sign(after - before))
            .Where(sign => sign != 0)
            .ToList();
        var turns = bends.Zip(bends.Skip(1)).Count(pair => pair.First != pair.Second);
        return _changes.Distinct().Count() > 3 && 4 * turns >= bends.Count;
    }

    private bool GrowLikeAnOutbreak() =>
        !Restart && Sample.Median(_recent.Select(step => step.Rise / step.Level)) >= LeastOutbreakGrowth;

    // Counts near n move by about √n from chance alone, and so would often fall.
    private bool RiseByLessThanChance() => Sample.Median(_recent.Select(step => step.Rise / Math.Sqrt(step.Level))) < 1;
}
