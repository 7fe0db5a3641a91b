using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;

namespace Bellwether.Core.Outlooks;

/// <summary>An outlook's labels and estimates, in words.</summary>
internal static class Labels
{
    public static string Level(this Language language, ActivityLevel level) =>
        level switch
        {
            ActivityLevel.VeryLow => language.Say("very low"),
            ActivityLevel.Low => language.Say("low"),
            ActivityLevel.Moderate => language.Say("moderate"),
            ActivityLevel.High => language.Say("high"),
            _ => language.Say("very high"),
        };

    public static string Trend(this Language language, TrendLabel trend) =>
        trend switch
        {
            TrendLabel.Declining => language.Say("declining"),
            TrendLabel.LikelyDeclining => language.Say("likely declining"),
            TrendLabel.NotChanging => language.Say("no clear trend"),
            TrendLabel.LikelyGrowing => language.Say("likely growing"),
            _ => language.Say("growing"),
        };

    public static string Method(this Language language, ThresholdMethod method) =>
        method switch
        {
            ThresholdMethod.Table => language.Say("your table of thresholds"),
            ThresholdMethod.Publisher => language.Say("the published thresholds"),
            ThresholdMethod.MovingEpidemic => language.Say("the Moving Epidemic Method"),
            _ => language.Say("the same time in earlier years"),
        };

    /// <summary>Such as "12 (90% interval 8 to 19)".</summary>
    /// <param name="written">How each of its numbers is written in English.</param>
    public static string Estimate(this Language language, Estimate estimate, Func<double, string> written)
    {
        return language.Say(
            $"{Of(estimate.Median):median} (90% interval {Of(estimate.Lower):lower} to {Of(estimate.Upper):upper})"
        );

        string Of(double value) => language.Localised(written(value));
    }

    /// <summary>
    /// Whether the level is not that of the value as reported, but of where it is expected to settle.
    /// </summary>
    public static bool AllowsForLateReports(this LevelOutlook level, LocationForecast forecast) =>
        level is { Now: { } now, Thresholds: { } cuts }
        && forecast.NewestNowcast() is not null
        && Thresholds.LevelOf(forecast.NewestValue, cuts) != now;
}
