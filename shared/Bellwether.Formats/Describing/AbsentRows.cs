using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Describing;

/// <summary>Works out what it means that a table of counts has no row for a period.</summary>
internal sealed class AbsentRows(Table table, string signal, IReadOnlyList<Series> places)
{
    private const double SmallCount = 5;
    private const double MostLost = 0.2;
    private const int FewestOfAPattern = 3;

    /// <summary>
    /// Whether its only gaps are empty cells, as in a pivot table, so that those stand for absent rows.
    /// </summary>
    public bool AreEmptyCells { get; } =
        !table.SuppressesCells && !places.Any(series => Gap.In(series, Series.IsAbsent).Any());

    /// <summary>Whether no cell says 0, and its empty ones stand where a count would be small.</summary>
    public bool EmptyCellsMayBeZero =>
        !table.SuppressesCells && !table.WritesUnknown && !places.Any(series => series.Values.Contains(0));

    /// <summary>
    /// Whether, besides, one location is the exact sum of the others on the dates when some are empty.
    /// </summary>
    private bool TotalShowsZeros
    {
        get
        {
            if (
                places.Count < 3
                || !places.Any(series => series.Values.ToArray().Any(Series.IsBlank))
                || !EmptyCellsMayBeZero
            )
            {
                return false;
            }

            var total = places.MaxBy(series => series.Known.Sum(point => point.Value))!;
            var parts = places.Where(series => series != total).ToList();
            var gaps = parts.SelectMany(series => Gap.In(series, double.IsNaN)).Where(gap => gap.Level > 0).ToList();
            return gaps.Count > 0
                && 2 * gaps.Count(gap => gap.Level <= SmallCount) >= gaps.Count
                && total.Known.Count() >= FewestOfAPattern
                && total.Known.All(point => parts.Sum(series => series[point.Date].Or(0)) == point.Value);
        }
    }

    /// <summary>Null if it has no gap that needs a meaning.</summary>
    public Absent? Guess()
    {
        if (TotalShowsZeros)
        {
            return Absent.Zero;
        }

        var gaps = places.SelectMany(series => Gap.In(series, IsGap)).Where(gap => gap.IsInside).ToList();
        if (gaps.Count == 0 || (AreEmptyCells && gaps.Count < FewestOfAPattern))
        {
            return null;
        }

        var values = places.SelectMany(series => series.Known).Select(point => point.Value).ToList();
        var level = Sample.Median(gaps.Select(gap => gap.Level));
        var writesZeros = values.Contains(0) || !values.TrueForAll(double.IsInteger);
        if (!writesZeros && level <= SmallCount)
        {
            var isClear = !AreEmptyCells && (gaps.Count >= FewestOfAPattern || level <= 2);
            return isClear ? Absent.Zero : throw Question();
        }

        var weekly = gaps.Where(RecursWeekly).ToList();
        if (weekly.Count >= FewestOfAPattern && 2 * weekly.Count > gaps.Count)
        {
            return weekly.Exists(EndsInOneDaysCount) && weekly.TrueForAll(gap => gap.Length >= 5)
                ? throw Question()
                : Absent.Covered;
        }

        var brief = gaps.Where(gap => gap.Length <= gap.Series.Step.Rules().LongestGapFilled).ToList();
        if (brief.Count > 0 && brief.TrueForAll(EndsInCatchingUp))
        {
            return Absent.Covered;
        }

        var areTooMany = !AreEmptyCells && brief.Count >= 2 * FewestOfAPattern && brief.Count > MostLost * values.Count;
        return areTooMany ? throw Question()
            : AreEmptyCells ? null
            : Absent.Missing;
    }

    public void Say(Absent meaning)
    {
        var words = meaning switch
        {
            Absent.Zero => "had no cases",
            Absent.Covered => "had no report, and is counted in the next",
            _ => "is missing",
        };
        table.Remarks.Tell($"A {places[0].Step.Name()} with no value of {signal} {words} (--absent changes that)");
    }

    // Daily counts that go on at the same size, but once a week, may be a sample of the days.
    private static bool EndsInOneDaysCount(Gap gap) =>
        gap.Start >= 3
        && gap.Series.Values[(gap.Start - 3)..gap.Start].ToArray().Average() is var daily
        && gap.After < 2 * daily;

    private static bool EndsInCatchingUp(Gap gap)
    {
        var usual = double.MaxNumber(gap.Before, gap.Series.After(gap.Series.DateAt(gap.End), 1));
        return gap.Series.Step == Step.Day && usual > SmallCount && gap.After >= (1 + 0.7 * gap.Length) * usual;
    }

    private bool IsGap(double value) => AreEmptyCells ? double.IsNaN(value) : Series.IsAbsent(value);

    private bool RecursWeekly(Gap gap) =>
        gap is { Series.Step: Step.Day, Length: < 7 } && (SameGapAt(gap, -7) || SameGapAt(gap, 7));

    private bool SameGapAt(Gap gap, int days) =>
        gap.Start + days > 0
        && gap.End + days < gap.Series.Count
        && gap.Series.Values[(gap.Start + days)..(gap.End + days)].ToArray().All(IsGap);

    private BellwetherException Question() =>
        table.Question(
            $"some {places[0].Step.Name()}s have no value of '{signal}'. Were there no "
                + "cases (zero), are their cases in the "
                + "next report (covered), or are they not known (missing)",
            "--absent",
            "zero",
            "covered",
            "missing"
        );
}
