using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Reporting;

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
        var (newest, (lower, upper)) = (series.Newest!.Value, last.Interval(80));
        var rules = task.Calendar.Step.Rules();
        var isEstimate =
            reported is null
            && task.Snapshot.NowcasterFor(task.Target, task.Calendar.Step, location)
                is { Step: Step.Day, OpenLags: > 0 };
        return $"{Opening(task, location)} {task.Target} stood at "
            + (isEstimate ? $"an estimated {Amount(series[newest])}" : Text.Readable(reported ?? series[newest]))
            + $" {rules.During(newest)}. "
            + $"The median forecast {rules.During(task.Calendar.LastDate)} is {Amount(last.Median)}, "
            + $"with an 80% interval of {Amount(lower)} to {Amount(upper)}.";

        string Amount(double value) => task.Counts.Readable(value);
    }

    /// <summary>Rounds a path to the digits that mean something, which also keeps stored explanations small.</summary>
    public static double[] Rounded(this IEnumerable<double> values) =>
        [.. values.Select(value => Text.Significant(value, 6))];
}
