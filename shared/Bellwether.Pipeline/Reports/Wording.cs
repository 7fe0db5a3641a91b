using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;

namespace Bellwether.Pipeline.Reports;

/// <summary>Labels as a bulletin's reader expects them.</summary>
internal static class Wording
{
    public const string None = "–";

    public static string Label(this Language language, ActivityLevel? level) =>
        level is { } known ? Phrases.Capitalised(language.Level(known)) : None;

    public static string Label(this Language language, TrendLabel? trend) =>
        trend is { } known ? Phrases.Capitalised(language.Trend(known)) : None;

    /// <summary>The first lines, and one that says how many are left out.</summary>
    public static IReadOnlyList<string> FirstLines(this Language language, IReadOnlyList<string> lines, int most) =>
        lines.Count > most ? [.. lines.Take(most), language.Say($"And {lines.Count - most:count} more.")] : lines;
}
