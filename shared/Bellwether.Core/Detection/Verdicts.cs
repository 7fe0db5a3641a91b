using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Detection;

/// <summary>Says what a period's tests come to.</summary>
internal sealed class Verdicts(Signal signal, Step step, DetectionSettings settings)
{
    // The three tests overlap, and are about as likely to give a false alarm as two apart.
    private const double IndependentTests = 2;

    // A surprise changes a forecast, so it does not depend on the user's rate of false alarms. It must be rare, and
    // further than an epidemic commonly moves in one period.
    private const double SurpriseChance = 0.001;
    private const double SurpriseFactor = 3;

    // A count that is this far from complete is said to be so.
    private const double LeastToMention = 0.1;

    private readonly double _tail = 1 - Math.Pow(1 - settings.FalseAlarms, 1 / IndependentTests);

    public Judgement Of(CountedSeries series, string name, List<TestedPeriod> periods, List<DateOnly> dates)
    {
        var recent = periods.ConvertAll(period => new RecentValue(
            dates[period.Index],
            ValueOf(period.Tests[0].Count, series),
            period.Tests[0].Expected.Mean * series.Unit,
            SurpriseIn(period.Tests[0])
        )
        {
            KnownShare = series.KnownShares[period.Index],
        });
        return new(FindingOf(series, name, periods[^1].Tests, recent[^1]), recent);
    }

    private static Surprise? SurpriseIn(Test test)
    {
        var (count, expected) = (test.Count, test.Expected);
        if (count >= SurpriseFactor * expected.Mean && expected.ChanceOfAtLeast(count) < SurpriseChance)
        {
            return Surprise.Jump;
        }

        var isFarTooLow = count <= expected.Mean / SurpriseFactor && expected.ChanceOfAtMost(count) < SurpriseChance;
        return isFarTooLow ? Surprise.MissedReport : null;
    }

    private static double ValueOf(double count, CountedSeries series) => Text.Significant(count * series.Unit, 12);

    private Finding FindingOf(CountedSeries series, string name, IReadOnlyList<Test> tests, RecentValue newest)
    {
        var alone = tests[0];

        // Once the newest count is back to the expected, an outbreak in the stretch before it is no news.
        var chances = tests
            .Where(test => test == alone || alone.Count > alone.Expected.Mean)
            .Select(test => (Test: test, Chance: test.Expected.ChanceOfAtLeast(test.Count)))
            .ToList();
        var least = chances.Min(each => each.Chance);
        var passed = chances.Find(each => each.Chance < _tail && HasCasesEnough(each.Test)).Test;
        var (lower, upper) = alone.Expected.Range(_tail);
        var finding = new Finding(
            signal.Name,
            series.Location,
            name,
            newest.Date,
            newest.Observed,
            Text.Significant(alone.Expected.Mean * series.Unit, 4),
            ValueOf(lower, series),
            ValueOf(signal.IsAdditive ? Math.Max(upper, settings.LeastCases - 1) : upper, series),
            // 1 − (1 − p)², written so that a tiny p is not lost.
            Chance: least * (2 - least),
            Unusual: passed is not null
        )
        {
            Stretch = passed is null || passed == alone ? null : StretchOf(passed, series),
            Surprise = newest.Surprise,
            KnownShare = Math.Abs(newest.KnownShare - 1) > LeastToMention ? Math.Round(newest.KnownShare, 3) : null,
        };
        var top = ValueOf(upper, series);
        return (finding with { Upper = top < finding.Threshold ? top : null }).In(Language.English, signal, step);
    }

    private bool HasCasesEnough(Test test) =>
        !signal.IsAdditive || test.Count / PeriodsAveraged(test) >= settings.LeastCases;

    private int PeriodsAveraged(Test test) => signal.Measure == Measure.Count ? 1 : test.Periods;

    private Stretch StretchOf(Test test, CountedSeries series)
    {
        var (lower, upper) = test.Expected.Range(_tail);
        return new(test.Periods, Shown(test.Count), Shown(lower), Shown(upper));

        double Shown(double count) => ValueOf(count / PeriodsAveraged(test), series);
    }
}
