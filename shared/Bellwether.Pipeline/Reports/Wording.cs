using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Reports;

/// <summary>Names and figures as a bulletin's reader expects them.</summary>
internal static class Wording
{
    public const string None = "–";

    /// <summary>A count is a whole number, and a proportion is in percent.</summary>
    public static string Amount(Signal signal, double value) =>
        signal is { Measure: Measure.Share, Ceiling: 1 } ? $"{Text.Readable(100 * value)}%" : signal.Readable(value);

    /// <summary><c>covid-ed-share</c> is "COVID-19 ED share".</summary>
    public static string Title(string name) =>
        Capitalised(
            string.Join(
                ' ',
                name.Split('-')
                    .Select(word =>
                        word switch
                        {
                            "ed" or "rsv" or "icu" or "ili" => word.ToUpperInvariant(),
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

    private static string Capitalised(string text) =>
        text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;
}
