using Bellwether.Core;
using Bellwether.Core.Forecasts;

namespace Bellwether.Pipeline.Reports;

/// <param name="IsPart">False for a total and for a group, which the headline does not count.</param>
/// <param name="Recent">Its last values, oldest first, up to the newest datum. A missing one is null.</param>
/// <param name="Ahead">The forecast's medians.</param>
internal sealed record Standing(
    LocationCode Location,
    string Name,
    bool IsPart,
    ActivityLevel? Level,
    TrendLabel? Trend,
    bool HasAlert,
    IReadOnlyList<double?> Recent,
    IReadOnlyList<double> Ahead
)
{
    public required RowFigures Figures { get; init; }

    /// <summary>Whether its data were overdue when the forecast was made.</summary>
    public bool Stale { get; init; }

    /// <summary>The newest value beside what was expected, where it could be judged.</summary>
    public Finding? Newest { get; init; }

    /// <summary>By day, R as it was observed in the last week.</summary>
    public Estimate? ObservedReproduction { get; init; }

    /// <summary>By day, whether the last seven days were well above the seven before.</summary>
    public bool HasRisen { get; init; }

    public bool IsUnusual() => Newest?.Unusual == true;

    public bool IsMissed() => Newest?.Surprise == Surprise.MissedReport;

    public bool IsHigh() => Level >= ActivityLevel.High;

    public bool IsRising() => Trend > TrendLabel.NotChanging;

    /// <summary>Whether it is seen to grow, whatever is forecast.</summary>
    public bool IsSpreading() => ObservedReproduction?.Lower > 1;

    /// <summary>Whether it is seen or forecast to grow.</summary>
    public bool IsGoingUp() => IsRising() || IsSpreading() || HasRisen;

    /// <summary>
    /// The unusual come first, the least likely before the rest; then open alerts and missed reports. After those, a
    /// step of the trend counts for two thirds of a level.
    /// </summary>
    public (double Rarity, bool HasAlert, bool IsMissed, double Concern, double Size) Attention() =>
        (
            IsUnusual() ? 1 / Newest!.Chance : 0,
            HasAlert,
            IsMissed(),
            (int)(Level ?? ActivityLevel.Low) + 2.0 / 3 * (int)TrendOfConcern(),
            Recent[^1] ?? 0
        );

    // Growth that is seen counts as much as growth that is forecast.
    private TrendLabel TrendOfConcern() =>
        HasRisen ? TrendLabel.Growing
        : IsSpreading() && !IsRising() ? TrendLabel.LikelyGrowing
        : Trend ?? TrendLabel.NotChanging;
}
