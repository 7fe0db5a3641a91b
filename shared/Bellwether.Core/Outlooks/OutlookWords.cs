using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Core.Outlooks;

/// <summary>An outlook in plain sentences, which claim no more than its figures.</summary>
internal static class OutlookWords
{
    public static string InWords<T>(this T label)
        where T : struct, Enum => label.Name().Replace('-', ' ');

    /// <summary>Two hundred paths cannot tell a certainty from 199 in 200.</summary>
    public static string Chance(double chance) =>
        chance < 0.01 ? "under 1%"
        : chance > 0.99 ? "over 99%"
        : Text.Percent(Math.Round(chance, 2));

    public static IEnumerable<string> Of(Course course, Trend trend, LevelOutlook level, Peak peak, Beds? beds)
    {
        var rules = course.Step.Rules();
        if (trend is { Label: { } label, ChanceOfGrowth: { } chance })
        {
            var pace =
                trend.DoublingDays is { } doubling
                    ? $" At the median pace it doubles in {Text.Readable(Math.Round(doubling))} days."
                : trend.HalvingDays is { } halving
                    ? $" At the median pace it halves in {Text.Readable(Math.Round(halving))} days."
                : "";
            var opening =
                label == TrendLabel.NotChanging
                    ? "No clear trend is forecast"
                    : $"The forecast trend is {label.InWords()}";
            yield return $"{opening}: the chance of growth is {Chance(chance)}.{pace}";
        }

        if (trend is { Reproduction: { } r, Generation: { } generation })
        {
            yield return $"That implies an R of {Text.Readable(r.Median)} (90% interval {Text.Readable(r.Lower)} "
                + $"to {Text.Readable(r.Upper)}), "
                + $"if the generation interval is {Text.Readable(generation.MeanDays)} days.";
        }

        if (level is { Now: { } now, Method: { } method, Horizons: [.., var last] })
        {
            var next = now < ActivityLevel.High ? ActivityLevel.High : ActivityLevel.VeryHigh;
            yield return $"The level is {now.InWords()}, by {NameOf(method)}."
                + (
                    now == ActivityLevel.VeryHigh
                        ? ""
                        : $" The chance of reaching {next.InWords()} by {last.TargetEndDate.Iso()} is "
                            + $"{Chance(last.Passing[(int)next - 1])}."
                );
        }

        if (peak is { ChancePassed: { } passed, Size: { } size, MedianDate: { } date, To: { } end })
        {
            var (lower, upper) = size.Interval(90);
            yield return $"The chance that the peak has passed is {Chance(passed)}, counting up to {end.Iso()}."
                + (
                    passed < 0.5
                        ? $" Its median date is {rules.During(date)}, and its size {Amount(size.Median)} (90% "
                            + $"interval {Amount(lower)} to {Amount(upper)})."
                        : ""
                );
        }

        if (beds is { StayDays: { } stay, Horizons: [.., var final] })
        {
            yield return $"With a mean stay of {Text.Readable(stay)} days, about {Amount(final.Occupied.Median)} "
                + $"beds are occupied on {final.TargetEndDate.Iso()} "
                + $"(90% interval {Amount(final.Occupied.Lower)} to {Amount(final.Occupied.Upper)})."
                + (
                    beds is { Capacity: { } capacity, ChanceOverCapacity: { } over }
                        ? $" The chance of passing the capacity of {Amount(capacity)} is {Chance(over)}."
                        : ""
                );
        }

        string Amount(double value) => course.Signal.Readable(value);
    }

    public static string NameOf(ThresholdMethod method) =>
        method switch
        {
            ThresholdMethod.Table => "your table of thresholds",
            ThresholdMethod.Publisher => "the published thresholds",
            ThresholdMethod.MovingEpidemic => "the Moving Epidemic Method",
            _ => "the same time in earlier years",
        };
}
