using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Profiles;

namespace Bellwether.Core.Forecasts;

/// <summary>CDC's five labels.</summary>
internal enum TrendLabel
{
    Declining,
    LikelyDeclining,
    NotChanging,
    LikelyGrowing,
    Growing,
}

internal enum ActivityLevel
{
    VeryLow,
    Low,
    Moderate,
    High,
    VeryHigh,
}

internal enum ThresholdMethod
{
    /// <summary>The user's own table.</summary>
    Table,
    Publisher,
    MovingEpidemic,
    EndemicChannel,
}

/// <summary>A median with its 90% interval.</summary>
internal sealed record Estimate(double Lower, double Median, double Upper)
{
    public static Estimate Of(IEnumerable<double> sample)
    {
        var sorted = sample.ToArray();
        Array.Sort(sorted);
        return At(level => Sample.QuantileOfSorted(sorted, level));
    }

    public static Estimate At(Func<double, double> quantile) =>
        new(
            Text.Significant(quantile(0.05), 4),
            Text.Significant(quantile(0.5), 4),
            Text.Significant(quantile(0.95), 4)
        );
}

/// <summary>A part of an outlook.</summary>
internal abstract record OutlookPart
{
    /// <summary>Why it cannot be had. Its figures are then left out.</summary>
    public string? Reason { get; init; }
}

/// <param name="ChanceOfGrowth">That horizon 1 is above the underlying level at horizon −1; by day, the next seven
/// days above the last seven.</param>
/// <param name="DoublingDays">At the median growth. It and <paramref name="HalvingDays"/> are given only with a label
/// that says which, and medians that do not turn.</param>
/// <param name="Reproduction">The R that this growth implies, given <paramref name="Generation"/>.</param>
internal sealed record Trend(
    double? ChanceOfGrowth = null,
    TrendLabel? Label = null,
    double? DoublingDays = null,
    double? HalvingDays = null,
    Estimate? Reproduction = null,
    GenerationInterval? Generation = null
) : OutlookPart
{
    /// <summary>With <see cref="To"/>, the ends of the two periods that it compares.</summary>
    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>The period after which the forecast's medians go against the label.</summary>
    public DateOnly? TurnsAfter { get; init; }

    /// <summary>True where the newest value is a jump, so that the level before it is the start.</summary>
    public bool? IsFromBeforeJump { get; init; }
}

/// <param name="Thresholds">The four above which it is low, moderate, high and very high.</param>
/// <param name="Chances">Of each of the five levels.</param>
/// <param name="Passing">Of having been above each threshold at any horizon up to this one.</param>
internal sealed record HorizonLevel(
    int Horizon,
    DateOnly TargetEndDate,
    double[] Thresholds,
    double[] Chances,
    double[] Passing
);

/// <param name="Now">That of the newest value, as it is expected to settle.</param>
/// <param name="Thresholds">Those of the newest value's period.</param>
internal sealed record LevelOutlook(
    ActivityLevel? Now = null,
    ThresholdMethod? Method = null,
    double[]? Thresholds = null,
    IReadOnlyList<HorizonLevel>? Horizons = null
) : OutlookPart;

/// <param name="Sum">Over all the horizons.</param>
internal sealed record WindowTotal(Estimate? Sum = null) : OutlookPart
{
    /// <summary>By day, each whole week of the forecast.</summary>
    public IReadOnlyList<DatedEstimate>? Weeks { get; init; }
}

internal sealed record DateChance(DateOnly Date, double Chance);

/// <param name="From">With <paramref name="To"/>, the ends of the window's first and last periods.</param>
/// <param name="Dates">The chance of each period being the highest. One with none is left out.</param>
/// <param name="ChancePassed">That it is among the periods already reported.</param>
/// <param name="Sum">Over the whole window, where the values can be added.</param>
internal sealed record Peak(
    DateOnly? From = null,
    DateOnly? To = null,
    Quantiles? Size = null,
    DateOnly? MedianDate = null,
    IReadOnlyList<DateChance>? Dates = null,
    double? ChancePassed = null,
    Estimate? Sum = null
) : OutlookPart
{
    /// <summary>Each period of the window, those with no chance included.</summary>
    public IEnumerable<DateChance> EveryDate(Step step) =>
        Enumerable
            .Range(0, step.Between(From!.Value, To!.Value) + 1)
            .Select(period => step.Add(From.Value, period))
            .Select(date => Dates!.FirstOrDefault(each => each.Date == date) ?? new(date, 0));
}

internal sealed record HorizonBeds(int Horizon, DateOnly TargetEndDate, Estimate Occupied);

/// <param name="StayDays">The mean stay that is assumed.</param>
/// <param name="ChanceOverCapacity">At any horizon's end.</param>
internal sealed record Beds(
    double? StayDays = null,
    IReadOnlyList<HorizonBeds>? Horizons = null,
    double? Capacity = null,
    double? ChanceOverCapacity = null
) : OutlookPart;

/// <summary>With a forecast's quantiles, all that is needed to make its paths again.</summary>
/// <param name="Settling">Horizon −1: the period before the reference date, as it is expected to settle. Null by
/// day.</param>
/// <param name="Dependence">Its persistence begins with the paths' first period.</param>
/// <param name="Rises">Whether it is a running total, whose paths never fall.</param>
internal sealed record PathRecipe(HorizonForecast? Settling, Dependence Dependence, bool Rises)
{
    /// <summary>The population, or the signal's ceiling, which no path passes.</summary>
    public double? Ceiling { get; init; }

    /// <summary>For a place that is the sum of others, the sums of their paths, by period and then path.</summary>
    public IReadOnlyList<double[]>? Sums { get; init; }
}

/// <summary>What the newest value and the forecast's paths mean for decisions.</summary>
/// <param name="Beds">For admissions, and for cases whose admitted share is known.</param>
internal sealed record Outlook(
    IReadOnlyList<string> Sentences,
    Trend Trend,
    LevelOutlook Level,
    WindowTotal Total,
    Peak Peak,
    Beds? Beds,
    PathRecipe Paths
)
{
    /// <summary>The newest value beside what was expected. Null with too few values, and in formats 1 and 2.</summary>
    public Finding? Newest { get; init; }

    /// <summary>For counts by day.</summary>
    public LastWeeks? LastWeeks { get; init; }

    /// <summary>
    /// R in the last seven days, for counts by day with cases enough and a known generation interval.
    /// </summary>
    public DatedEstimate? ObservedReproduction { get; init; }

    /// <summary>For cases, where the data or the profile say something of them.</summary>
    public Severity? Deaths { get; init; }

    /// <inheritdoc cref="Deaths"/>
    public Severity? Admissions { get; init; }

    /// <summary>For cases that have stopped.</summary>
    public Ending? End { get; init; }
}

/// <summary>One period's value in each path.</summary>
internal sealed record PathValues(int Horizon, DateOnly TargetEndDate, double[] Values)
{
    public const int UsualCount = 200;

    /// <summary>Paths with the same number, in different locations of one run, belong together.</summary>
    public static IReadOnlyList<PathValues> Of(LocationForecast forecast, PathRecipe recipe, int count = UsualCount)
    {
        List<HorizonForecast> periods = recipe.Settling is { } settling
            ? [settling, .. forecast.Horizons]
            : [.. forecast.Horizons];
        var values =
            recipe.Sums is { } sums && count == UsualCount
                ? [.. sums]
                : Copula.Join(
                    periods.ConvertAll(period => period.Quantiles),
                    recipe.Dependence,
                    forecast.Location,
                    count,
                    periods[0].Horizon
                );
        for (var period = 1; period < values.Length && recipe.Rises; period++)
        {
            values[period] = [.. values[period].Zip(values[period - 1], Math.Max)];
        }

        var ceiling = recipe.Ceiling ?? double.MaxValue;
        var capped = values.Select(own => Array.ConvertAll(own, value => Math.Min(value, ceiling)));
        return [.. periods.Zip(capped, (period, own) => new PathValues(period.Horizon, period.TargetEndDate, own))];
    }
}
