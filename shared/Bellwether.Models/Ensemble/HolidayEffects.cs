using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;
using Bellwether.Models.Seasonal;

namespace Bellwether.Models.Ensemble;

/// <summary>What moving holidays have done to a weekly signal, in all its locations together.</summary>
/// <param name="LogChanges">By holiday: the change in the logarithm of a week that holds it.</param>
/// <param name="Course">How the signal moves, which stands in for how the members read it.</param>
internal sealed record HolidayEffects(IReadOnlyDictionary<string, double> LogChanges, Covariance Course)
{
    /// <summary>For each week of a panel and beyond, 1 if it holds the holiday and 0 if not.</summary>
    public static double[] WeeksOf(MovingHoliday holiday, Panel panel, int length) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(index => holiday.IsInWeekEnding(Step.Week.Add(panel.Start, index)) ? 1.0 : 0),
        ];

    /// <summary>
    /// From a location's newest week to the factor on each horizon. The members know nothing of these holidays: they
    /// miss a dip to come, and take a past one for a fall. With e the holidays' effects by week, both faults are in
    /// e − (the forecast of e from its own past).
    /// </summary>
    public Func<DateOnly, double[]> FactorsFor(ForecastTask task)
    {
        var panel = Panel.Of(task.Snapshot, task.Target, Step.Week);
        var length = panel.IndexOf(task.Calendar.LastDate) + 1;
        var predictor = new LinearPredictor(Course.AtLags(Step.Week, length, panel.HasLastYear));
        var effects = new double[length];
        foreach (var holiday in MovingHoliday.All.Where(holiday => LogChanges.ContainsKey(holiday.Name)))
        {
            var weeks = WeeksOf(holiday, panel, length);
            effects = [.. effects.Zip(weeks, (sum, holds) => sum + holds * LogChanges[holiday.Name])];
        }

        return newest =>
        {
            var known = Math.Clamp(panel.IndexOf(newest) + 1, 0, length);
            var expected = predictor.Completed(effects.AsSpan(0, known), length);
            return
            [
                .. from horizon in task.Calendar.Horizons
                let index = panel.IndexOf(task.Calendar.DateOf(horizon))
                select Math.Round(Math.Exp(effects[index] - expected[index]), 3),
            ];
        };
    }
}

/// <param name="Changes">By holiday: the share by which a week that holds it has differed from those around it.</param>
/// <param name="Factors">What the members' combined forecast was multiplied by, for each date.</param>
internal sealed record HolidayFigures(IReadOnlyDictionary<string, double> Changes, double[] Factors)
{
    // A smaller change is left to the figures.
    private const double LeastToSay = 0.02;

    public static HolidayFigures Of(HolidayEffects effects, double[] factors) =>
        new(
            effects.LogChanges.ToDictionary(pair => pair.Key, pair => Math.Round(Math.Exp(pair.Value) - 1, 3)),
            factors
        );

    public IEnumerable<string> Narrate()
    {
        if (Factors.All(factor => Math.Abs(factor - 1) < LeastToSay))
        {
            yield break;
        }

        var changes = Changes.Select(pair =>
            $"{pair.Key} ({Text.Percent(Math.Abs(pair.Value))} {(pair.Value < 0 ? "lower" : "higher")})"
        );
        var shifts = Factors.Select(factor => $"{(factor < 1 ? "-" : "+")}{Text.Percent(Math.Abs(factor - 1))}");
        yield return $"In this dataset, reports have differed in weeks that hold {string.Join(", ", changes)}. "
            + "Those weeks move from year to year, so the members' forecast is changed, week by week, by "
            + $"{string.Join(", ", shifts)}.";
    }
}
