using System.Text.Json;
using Bellwether.Core.Calendar;

namespace Bellwether.Core.Forecasts;

internal sealed record HorizonForecast(int Horizon, DateOnly TargetEndDate, Quantiles Quantiles)
{
    public double Median => Quantiles.Median;
}

/// <summary>A recent value as published, beside where it is expected to settle once late reports are in.</summary>
internal sealed record Nowcast(DateOnly Date, double Reported, double Expected);

/// <param name="NewestDatum">The date of the newest value that the forecast starts from.</param>
/// <param name="NewestValue">That value, as published.</param>
/// <param name="AgeDays">Days from the newest datum to the as-of date.</param>
/// <param name="Samples">Sample paths across the horizons, from models that draw them.</param>
/// <param name="Class">In place of <paramref name="Horizons"/>, from a model that forecasts a class.</param>
internal sealed record LocationForecast(
    string Location,
    string? Name,
    DateOnly NewestDatum,
    double NewestValue,
    int AgeDays,
    bool Stale,
    IReadOnlyList<HorizonForecast> Horizons,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Nowcast>? Nowcast = null,
    IReadOnlyList<double[]>? Samples = null,
    ClassForecast? Class = null
);

/// <summary>Why a location's forecast is what it is: the model's own figures, and sentences made from them.</summary>
internal sealed record Explanation(string Location, IReadOnlyList<string> Sentences, JsonElement Figures);

internal sealed record Withheld(string Location, string Reason, DateOnly? NewestDatum);

/// <summary>What a run's forecasts share: where they came from, and which locations have none.</summary>
/// <param name="Id">A digest of the run's content, so the same forecast always has the same id.</param>
internal sealed record RunHeader(
    string Id,
    string Dataset,
    string Target,
    string Model,
    string ModelVersion,
    Step Step,
    DateOnly AsOf,
    DateOnly ReferenceDate,
    DateOnly? NewestRelease,
    DateOnly? NewestDatum,
    bool Simulated,
    bool RevisedData,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<Withheld> Withheld
)
{
    public RunHeader Only(string location) =>
        this with
        {
            Withheld = [.. Withheld.Where(withheld => withheld.Location == location)],
        };
}

/// <summary>One model's forecasts of one target from one snapshot, in order of location.</summary>
internal sealed record Run(
    RunHeader Header,
    IReadOnlyList<LocationForecast> Forecasts,
    IReadOnlyList<Explanation> Explanations
)
{
    public Run Only(string location) =>
        new(
            Header.Only(location),
            [.. Forecasts.Where(forecast => forecast.Location == location)],
            [.. Explanations.Where(reason => reason.Location == location)]
        );
}
