using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Forecasting;

/// <summary>
/// Keeps a daily forecast open to a turn. A smooth curve makes a model sure of itself, but transmission can change at
/// any time. So the weekly growth is taken to wander, and no forecast is narrower than that makes it. A change that is
/// under way tends to go on, so that side is wider.
/// </summary>
internal sealed class TurnAllowance(ForecastTask task)
{
    // The standard deviation of a week's change in the weekly growth. It is the robust one of COVID-19 cases in US
    // states from April to November 2020, in weeks of over 2,000 cases, where counting adds little.
    private const double WeeklyChange = 0.22;

    // Growth is about (R − 1) over the generation interval, which was then near six days. So the same change in
    // transmission moves the growth of a slower disease by less.
    private const double GenerationDays = 6;

    // No growth lasts, so it wanders freely only this long.
    private const double FreeWeeks = 2;
    private const int DaysInWeek = 7;

    public Outcome Widen(Outcome outcome)
    {
        var isDailyCount =
            task.Calendar.Step == Step.Day && task.Snapshot.Catalog[task.Target].Measure == Measure.Count;
        if (outcome is not Prediction prediction || !isDailyCount)
        {
            return outcome;
        }

        var ordinary = Surprises.Of(task.Snapshot, task.Target, Step.Day).Without;
        var series = ordinary.Clean(task.Target, Step.Day)[outcome.Location].Series;
        var generation = task.Snapshot.Profile.Knowledge.GenerationOf(task.Snapshot.Catalog[task.Target]);
        var usual = WeeklyChange * Math.Min(1, GenerationDays / generation?.MeanDays ?? 1);
        var seen = ChangeInGrowth(series, usual);
        List<Quantiles> horizons = [.. task.Calendar.Horizons.Zip(prediction.Horizons, Widened)];
        return prediction.Widened(
            task,
            horizons,
            "Its intervals allow for a turn, since growth can change in any week."
        );

        Quantiles Widened(int horizon, Quantiles own)
        {
            // The newest growth that can be seen is that of the last week's middle.
            var weeks = (task.Calendar.StepsTo(horizon, series.Newest!.Value) + DaysInWeek / 2) / (double)DaysInWeek;
            var (below, above) = (AtLeast(Math.Min(0, seen)), AtLeast(Math.Max(0, seen)));
            return new(Quantiles.Levels.Select((level, i) => level < 0.5 ? below.Values[i] : above.Values[i]));

            Quantiles AtLeast(double underWay)
            {
                var needed = Math.Pow(usual + Math.Abs(underWay), 2) * SumOfSquares(weeks);
                var missing = needed - Math.Pow(own.LogDeviation(offset: 1), 2);
                return own.Widened(Math.Sqrt(Math.Max(0, missing)), offset: 1);
            }
        }
    }

    // By how much a week the growth has changed: that of the last week against that of the two before, whose middle
    // lies a week and a half back. It is held to the usual change, since more is likelier a fault in reporting.
    private static double ChangeInGrowth(Series series, double usual)
    {
        var change = (LogWeek(0) - LogWeek(1) - (LogWeek(1) - LogWeek(3)) / 2) / 1.5;
        return Math.Clamp(change.Or(0), -usual, usual);

        double LogWeek(int back) =>
            Math.Log(
                1 + Enumerable.Range(back * DaysInWeek, DaysInWeek).Sum(day => series.After(series.Newest!.Value, -day))
            );
    }

    // After w weeks, a growth that wanders by s a week has given the level a variance of s²·(1² + … + w²).
    private static double SumOfSquares(double weeks)
    {
        var free = Math.Min(weeks, FreeWeeks);
        return free * (free + 1) * (2 * free + 1) / 6 + free * free * (weeks - free);
    }
}
