using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Forecasting;

/// <summary>Wording that every model's explanation shares.</summary>
internal static class Sentences
{
    public static string Opening(ForecastTask task, string location) =>
        $"{(task.Snapshot.Dataset.Simulated ? "Simulated data. " : "")}In "
        + $"{task.Snapshot.PlaceOf(location).Name ?? location},";

    /// <summary>Where the target stands, and where the forecast takes it by the last horizon.</summary>
    /// <param name="reported">The newest value, in place of the cleaned one.</param>
    public static string Outlook(ForecastTask task, string location, Quantiles last, double? reported = null)
    {
        var series = task.Snapshot.Clean(task.Target, task.Calendar.Step)[location].Series;
        var newest = series.Newest!.Value;

        var isEstimate =
            reported is null
            && task.Snapshot.NowcasterFor(task.Target, task.Calendar.Step, location)
                is { Step: Step.Day, OpenLags: > 0 };
        return $"{Opening(task, location)} {task.Target} stood at "
            + (isEstimate ? $"an estimated {Amount(series[newest])}" : task.Counts.Figure(reported ?? series[newest]))
            + $" {Language.English.During(task.Counts, task.Calendar.Step, newest)}. "
            + $"The median forecast "
            + $"{Language.English.During(task.Counts, task.Calendar.Step, task.Calendar.LastDate)} is "
            + $"{Amount(last.Median)}, "
            + $"with {IntervalOf(task, last)}.";

        string Amount(double value) => task.Counts.Amount(value);
    }

    /// <summary>
    /// The same with wider intervals. If they are noticeably so, its explanation gives them and says why.
    /// </summary>
    public static Prediction Widened(this Prediction own, ForecastTask task, List<Quantiles> horizons, string why)
    {
        var (before, after) = (own.Horizons[^1].Interval(80), horizons[^1].Interval(80));
        var isNoticeable = after.Upper - after.Lower > 1.05 * (before.Upper - before.Lower);
        if (own.Explanation is not { Sentences: [var opening, ..] sentences } explanation)
        {
            return own with { Horizons = horizons };
        }

        string[] reason = isNoticeable ? [why] : [];
        var renewed = opening.Replace(
            IntervalOf(task, own.Horizons[^1]),
            IntervalOf(task, horizons[^1]),
            StringComparison.Ordinal
        );
        return own with
        {
            Horizons = horizons,
            Explanation = explanation with { Sentences = [renewed, .. sentences.Skip(1), .. reason] },
        };
    }

    /// <summary>The explanation of a forecast that was changed after the model made it.</summary>
    public static Explanation Restated(
        this Explanation explanation,
        ForecastTask task,
        Quantiles before,
        Quantiles after,
        string why
    )
    {
        var opening = explanation.Sentences[0].Replace(Summary(before), Summary(after), StringComparison.Ordinal);
        var note = $"{why} What follows explains the model's own median of {task.Counts.Amount(before.Median)}.";
        return explanation with { Sentences = [opening, note, .. explanation.Sentences.Skip(1)] };

        string Summary(Quantiles quantiles) =>
            $"is {task.Counts.Amount(quantiles.Median)}, with {IntervalOf(task, quantiles)}";
    }

    /// <summary>Rounds a path to the digits that mean something, which also keeps stored explanations small.</summary>
    public static double[] Rounded(this IEnumerable<double> values) =>
        [.. values.Select(value => Text.Significant(value, 6))];

    private static string IntervalOf(ForecastTask task, Quantiles quantiles)
    {
        var (lower, upper) = quantiles.Interval(80);
        return $"an 80% interval of {task.Counts.Amount(lower)} to {task.Counts.Amount(upper)}";
    }
}
