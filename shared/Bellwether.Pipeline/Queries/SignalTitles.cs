using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;

namespace Bellwether.Pipeline.Queries;

/// <summary>Signals' names as a reader expects them.</summary>
internal static class SignalTitles
{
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

    /// <summary>Such as "Flu admissions, by week".</summary>
    public static string Title(this Language language, string name, Step step) =>
        step switch
        {
            Step.Day => language.Say($"{language.Title(name):title}, by day"),
            Step.Week => language.Say($"{language.Title(name):title}, by week"),
            _ => language.Say($"{language.Title(name):title}, by month"),
        };
}
