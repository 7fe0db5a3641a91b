using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;

namespace Bellwether.Pipeline.Reports;

/// <summary>Names and figures as a bulletin's reader expects them.</summary>
internal static class Wording
{
    public const string None = "–";

    /// <summary><c>covid-ed-share</c> is "COVID-19 ED share".</summary>
    public static string Title(string name) =>
        Capitalised(
            string.Join(
                ' ',
                name.Split('-')
                    .Select(word =>
                        word switch
                        {
                            "ed" or "rsv" or "icu" or "ili" or "ari" or "sari" => word.ToUpperInvariant(),
                            "covid" => "COVID-19",
                            _ => word,
                        }
                    )
            )
        );

    public static string Label<T>(T? label)
        where T : struct, Enum =>
        label is TrendLabel.NotChanging ? "No clear trend"
        : label is { } known ? Capitalised(known.InWords())
        : None;

    /// <summary>The first lines, and one that says how many are left out.</summary>
    public static IReadOnlyList<string> Some(IReadOnlyList<string> lines, int most) =>
        lines.Count > most ? [.. lines.Take(most), $"And {lines.Count - most} more."] : lines;

    private static string Capitalised(string text) =>
        text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;
}
