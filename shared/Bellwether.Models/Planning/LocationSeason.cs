using Bellwether.Core;
using Bellwether.Core.Forecasts;

namespace Bellwether.Models.Planning;

internal sealed record SeasonPeriod(DateOnly Date, Quantiles Quantiles);

/// <summary>Time spent above the threshold at which a level begins.</summary>
/// <param name="Periods">In the whole season, the reported ones included.</param>
/// <param name="Chance">That there is at least one.</param>
internal sealed record TimeAtLevel(ActivityLevel Level, Estimate Periods, double Chance);

/// <summary>The same stretch of an earlier year.</summary>
/// <param name="Mean">Of its reported periods.</param>
/// <param name="Total">Null unless it is of counts.</param>
/// <param name="ChanceAbove">That this season's total, or mean, is higher.</param>
/// <param name="Values">One for each of this season's periods; null where none was reported.</param>
internal sealed record EarlierSeason(
    DateOnly From,
    DateOnly To,
    double Mean,
    double? Total,
    double Peak,
    DateOnly PeakDate,
    double ChanceAbove,
    IReadOnlyList<double?> Values
);

/// <param name="Most">The beds that are occupied at the end of the busiest period.</param>
/// <param name="MedianDate">That of the busiest period.</param>
internal sealed record SeasonBeds(
    Estimate Most,
    DateOnly MedianDate,
    double? Capacity,
    double? ChanceOverCapacity,
    IReadOnlyList<DatedEstimate> Periods
);

/// <summary>One location's season.</summary>
/// <param name="Dates">The ends of its periods.</param>
/// <param name="Reported">A value for each of those up to the newest datum; null where there is none.</param>
/// <param name="Periods">Each period after the newest datum, to the season's end.</param>
/// <param name="Total">Over the whole season. Null unless it is of counts.</param>
/// <param name="Beds">From now on. Null unless admissions are known.</param>
/// <param name="Earlier">The newest first.</param>
internal sealed record LocationSeason(
    LocationCode Location,
    string Name,
    IReadOnlyList<string> Sentences,
    IReadOnlyList<DateOnly> Dates,
    IReadOnlyList<double?> Reported,
    IReadOnlyList<SeasonPeriod> Periods,
    Estimate? Total,
    Peak Peak,
    IReadOnlyList<TimeAtLevel> Levels,
    SeasonBeds? Beds,
    IReadOnlyList<EarlierSeason> Earlier
);
