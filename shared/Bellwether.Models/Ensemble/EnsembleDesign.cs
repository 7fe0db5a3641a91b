using Bellwether.Core.Forecasts;
using Bellwether.Models.Pooled;

namespace Bellwether.Models.Ensemble;

/// <param name="Manifest">Its own version's. Its files are among the ensemble's, in a folder of its name.</param>
/// <param name="RelativeScore">
/// Its score on the recent tasks, as a share of the baseline's; null if there were none.
/// </param>
internal sealed record Member(Manifest Manifest, double Prior, double Weight, double? RelativeScore);

/// <summary>All of a trained ensemble that is not its members' own.</summary>
/// <param name="Widths">How far the combined quantiles are spread about their median.</param>
/// <param name="Tasks">How many recent forecasts the weights and widths were learnt from.</param>
internal sealed record EnsembleDesign(IReadOnlyList<Member> Members, Calibration Widths, int Tasks)
{
    public const string File = "design.json";

    /// <summary>
    /// How many weeks or months its record has. Null in formats 1 and 2, whose weights were mostly set by rule.
    /// </summary>
    public int? Rounds { get; init; }

    /// <summary>The days that it covers, if it goes by day.</summary>
    public int DailyHorizon { get; init; }

    /// <summary>Of the recent forecasts' errors; null if there were none, and in format 1.</summary>
    public Dependence? Dependence { get; init; }

    /// <summary>Null where no moving holiday showed, and in format 1.</summary>
    public HolidayEffects? Holidays { get; init; }
}
