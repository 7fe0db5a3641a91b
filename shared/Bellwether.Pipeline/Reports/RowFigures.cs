using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Reports;

/// <summary>
/// A location's figures as a table shows them. The page and the bulletin both print these, so they never differ.
/// </summary>
/// <param name="Expected">Where the latest value should settle, if that is not what was reported.</param>
/// <param name="Date">The end of the period whose forecast is shown.</param>
/// <param name="Size">The forecast as a number to sort by: its median, or the rank of its class.</param>
/// <param name="Range">The 95% interval, or the chance of the likeliest class.</param>
/// <param name="Rise">The chance of growth, or of a higher class.</param>
internal sealed record RowFigures(
    DateOnly NewestDatum,
    string Latest,
    string? Expected,
    bool LevelAllowsForLateReports,
    DateOnly? Date,
    double? Size,
    string Forecast,
    string Range,
    double? Rise,
    string RiseInWords
)
{
    /// <param name="horizon">Null for the last.</param>
    public static RowFigures Of(
        LocationForecast forecast,
        ActivityLevel? level,
        int? horizon,
        Signal signal,
        Language language
    )
    {
        var isLevelLater = forecast.Outlook?.Level.AllowsForLateReports(forecast) == true;
        var settled = forecast.NewestNowcast()?.Expected ?? forecast.NewestValue;
        var isToSettle =
            Amount(settled) != Amount(forecast.NewestValue)
            && (isLevelLater || Math.Abs(settled - forecast.NewestValue) > 0.1 * settled);
        var row = new RowFigures(
            forecast.NewestDatum,
            Amount(forecast.NewestValue),
            isToSettle ? Amount(settled) : null,
            isLevelLater,
            null,
            null,
            Wording.None,
            Wording.None,
            forecast.Outlook?.Trend.ChanceOfGrowth,
            Wording.None
        );
        if (forecast.HorizonOrLast(horizon) is { Quantiles: var quantiles } period)
        {
            var (lower, upper) = quantiles.Interval(95);
            row = row with
            {
                Date = period.TargetEndDate,
                Size = quantiles.Median,
                Forecast = Amount(quantiles.Median),
                Range = language.Range(Amount(lower), Amount(upper)),
            };
        }
        else if (forecast.ClassOrLast(horizon) is { } classes)
        {
            var rank = classes.Classes.Names.ToList().IndexOf(classes.MostLikely);
            var present = (int?)level ?? classes.Classes.Boundaries.Count(boundary => boundary < forecast.NewestValue);
            row = row with
            {
                Date = classes.TargetEndDate,
                Size = rank,
                Forecast = forecast.Classes is null ? classes.MostLikely : language.Label((ActivityLevel)rank),
                Range = language.Chance(classes.Probabilities[rank]),
                Rise =
                    present + 1 < classes.Classes.Names.Count
                        ? Math.Round(classes.Probabilities.Skip(present + 1).Sum(), 4)
                        : null,
            };
        }

        return row.Rise is { } rise ? row with { RiseInWords = language.Chance(rise) } : row;

        string Amount(double value) => signal.Amount(value, language);
    }
}
