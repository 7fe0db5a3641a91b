using Bellwether.Core.Calendar;

namespace Bellwether.Core.Releases;

/// <param name="Values">At the hubs' 23 levels.</param>
internal sealed record ImportedForecast(string Location, DateOnly Date, double[] Values);

/// <summary>
/// One round of forecasts that were made elsewhere. They are a release so that nothing can use them before they were
/// known, and so that they can be retracted.
/// </summary>
/// <param name="Source">The model's name.</param>
internal sealed record ForecastsRelease(
    string Source,
    Vintage Vintage,
    ImportedRound Round,
    IReadOnlyList<ImportedForecast> Forecasts
) : Release(Source, Vintage)
{
    public override string Subject => Round.ToString();

    public override string? FirstDisagreement(Release other) =>
        (
            from ours in Forecasts
            join theirs in ((ForecastsRelease)other).Forecasts
                on (ours.Location, ours.Date) equals (theirs.Location, theirs.Date)
            where !ours.Values.SequenceEqual(theirs.Values)
            select $"{ours.Location} on {ours.Date.Iso()} has other quantiles"
        ).FirstOrDefault();
}

internal sealed record ImportedRound(string Target, Step Step, DateOnly ReferenceDate)
{
    public static ImportedRound Parse(string subject)
    {
        var words = subject.Split(' ');
        return new(
            string.Join(' ', words[2..^4]),
            Text.ParseName<Step>(words[^3], "step"),
            Dates.Parse(words[^1], "date")
        );
    }

    public override string ToString() => $"forecasts of {Target} by {Step.Name()} for {ReferenceDate.Iso()}";
}
