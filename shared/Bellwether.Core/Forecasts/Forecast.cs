using Bellwether.Core.Calendar;

namespace Bellwether.Core.Forecasts;

internal sealed record HorizonForecast(int Horizon, DateOnly TargetEndDate, Quantiles Quantiles)
{
    public double Median => Quantiles.Median;
}

/// <summary>A recent value as published, beside where it is expected to settle once late reports are in.</summary>
internal sealed record Nowcast(DateOnly Date, double Reported, double Expected)
{
    /// <summary>With <see cref="Upper"/>, its 95% interval. Null once it has settled, and in formats 1 and 2.</summary>
    public double? Lower { get; init; }

    public double? Upper { get; init; }
}

/// <param name="NewestDatum">The date of the newest value that the forecast starts from.</param>
/// <param name="NewestValue">That value, as published.</param>
/// <param name="AgeDays">Days from the newest datum to the as-of date.</param>
/// <param name="Samples">Sample paths across the horizons, from models that draw them.</param>
/// <param name="Class">In place of <paramref name="Horizons"/>, from a model that forecasts a class.</param>
internal sealed record LocationForecast(
    LocationCode Location,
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
)
{
    /// <summary>
    /// From a model that forecasts the activity level, each horizon's. <c>class</c> repeats horizon 1.
    /// </summary>
    public IReadOnlyList<ClassForecast>? Classes { get; init; }

    public Nowcast? NewestNowcast() => Nowcast is [.., var newest] ? newest : null;

    /// <summary>Null for a forecast of classes, and in format 1.</summary>
    public Outlook? Outlook { get; init; }

    /// <summary>They are never stored, and are made again for whoever asks.</summary>
    public IReadOnlyList<PathValues>? Paths { get; init; }

    /// <summary>The class at the furthest horizon; null for a forecast of quantiles.</summary>
    public ClassForecast? LastClass() => EveryClass() is [.., var last] ? last : null;

    public HorizonForecast? HorizonOrLast(int? horizon) =>
        Horizons.FirstOrDefault(each => each.Horizon == horizon) ?? (Horizons is [.., var last] ? last : null);

    public ClassForecast? ClassOrLast(int? horizon) =>
        EveryClass().FirstOrDefault(each => each.Horizon == horizon) ?? LastClass();

    public IReadOnlyList<ClassForecast> EveryClass() => Classes ?? (Class is null ? [] : [Class]);

    public LocationForecast WithPaths(int count = PathValues.UsualCount) =>
        Outlook is null
            ? this
            : this with
            {
                Paths =
                [
                    .. PathValues
                        .Of(this, Outlook.Paths, count)
                        .Select(period =>
                            period with
                            {
                                Values =
                                [
                                    .. period.Values.Select(value =>
                                        value < 1e-3 ? Text.Significant(value, 6) : Math.Round(value, 8)
                                    ),
                                ],
                            }
                        ),
                ],
            };
}

/// <summary>Why a location's forecast is what it is: the model's own figures, and sentences made from them.</summary>
/// <param name="Figures">Held as JSON, so that a stored explanation is served as it was written.</param>
internal sealed record Explanation(LocationCode Location, IReadOnlyList<string> Sentences, RawJson Figures)
{
    public static Explanation Of(string location, IReadOnlyList<string> sentences, Figures figures) =>
        new(location, sentences, RawJson.Of(figures));
}

/// <summary>
/// The figures behind one model's explanations. The API's description lists every type that derives from it.
/// </summary>
internal abstract record Figures;

internal sealed record Withheld(LocationCode Location, string Reason, DateOnly? NewestDatum)
{
    /// <summary>
    /// True where there was a forecast, and an editor kept it back. The reason is then in their words.
    /// </summary>
    public bool? ByEditor { get; init; }
}

/// <summary>An editor's approval of a draft.</summary>
/// <param name="Draft">The id of the run that was looked at.</param>
internal sealed record Approval(string Draft, DateOnly On, string? Note);

/// <summary>In order of how long a run is kept.</summary>
internal enum RunUse
{
    /// <summary>Its rows are being deleted.</summary>
    Pruned,
    OnDemand,

    /// <summary>It waits for an editor, and only an editor can read it.</summary>
    Draft,
    Submitted,
    Published,
}

internal sealed record Withdrawal(DateOnly On, string? Reason)
{
    public string InWords() =>
        $"This run was withdrawn on {On.Iso()}{(Reason is null ? "" : $" ({Reason})")}, and is served only by its id.";
}

/// <summary>What a run's forecasts share: where they came from, and which locations have none.</summary>
/// <param name="Id">A digest of the run's content, so the same forecast always has the same id.</param>
internal sealed record RunHeader(
    string Id,
    DatasetName Dataset,
    TargetName Target,
    ModelName Model,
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
    /// <summary>The age at which its newest datum counts as stale. A run of format 1 does not say.</summary>
    public int? StaleAfterDays { get; init; }

    /// <summary>The dataset's edition that it was made from. In format 1 it is 0.</summary>
    public int Edition { get; init; }

    /// <summary>How many locations have a forecast. A run of format 1 does not say.</summary>
    public int? Locations { get; init; }

    /// <summary>Why it is stored. A run of format 1 does not say.</summary>
    public RunUse? Use { get; init; }

    public DateOnly? StoredOn { get; init; }

    public Withdrawal? Withdrawal { get; init; }

    /// <summary>Null unless it was a draft.</summary>
    public Approval? Approval { get; init; }

    public bool IsStaleOn(DateOnly day, DateOnly? newestDatum) =>
        newestDatum is not { } newest || day.DaysSince(newest) >= (StaleAfterDays ?? Step.Rules().UsualStaleDays);

    /// <summary>With more warnings; a null is none.</summary>
    public RunHeader Warning(params IEnumerable<string?> warnings) =>
        this with
        {
            Warnings = [.. Warnings, .. warnings.OfType<string>()],
        };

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
