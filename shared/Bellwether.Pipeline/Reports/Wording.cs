using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;

namespace Bellwether.Pipeline.Reports;

/// <summary>Names and labels as a bulletin's reader expects them.</summary>
internal static class Wording
{
    public const string None = "–";

    // The readers' own names for signals. Any other name is the user's, and is never translated.
    private static readonly string[] OwnTitles =
    [
        Language.Stored("Cases"),
        Language.Stored("Deaths"),
        Language.Stored("Admissions"),
        Language.Stored("Case rise"),
        Language.Stored("Flu admissions"),
        Language.Stored("COVID-19 admissions"),
        Language.Stored("RSV admissions"),
        Language.Stored("Flu ED share"),
        Language.Stored("COVID-19 ED share"),
        Language.Stored("RSV ED share"),
    ];

    /// <summary><c>covid-ed-share</c> is "COVID-19 ED share".</summary>
    public static string Title(this Language language, string name)
    {
        var words = name.Split('-')
            .Select(word =>
                word switch
                {
                    "ed" or "rsv" or "icu" or "ili" or "ari" or "sari" => word.ToUpperInvariant(),
                    "covid" => "COVID-19",
                    _ => word,
                }
            );
        var title = Phrases.Capitalised(string.Join(' ', words));
        return OwnTitles.Contains(title) ? language.Say(title) : title;
    }

    public static string Label(this Language language, ActivityLevel? level) =>
        level is { } known ? Phrases.Capitalised(language.Level(known)) : None;

    public static string Label(this Language language, TrendLabel? trend) =>
        trend is { } known ? Phrases.Capitalised(language.Trend(known)) : None;

    /// <summary>Such as "Flu admissions, by week".</summary>
    public static string Title(this Language language, string name, Step step) =>
        step switch
        {
            Step.Day => language.Say($"{language.Title(name):title}, by day"),
            Step.Week => language.Say($"{language.Title(name):title}, by week"),
            _ => language.Say($"{language.Title(name):title}, by month"),
        };

    /// <summary>The first lines, and one that says how many are left out.</summary>
    public static IReadOnlyList<string> FirstLines(this Language language, IReadOnlyList<string> lines, int most) =>
        lines.Count > most ? [.. lines.Take(most), language.Say($"And {lines.Count - most:count} more.")] : lines;
}
