using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Describing;

/// <summary>
/// Names a signal after a user's heading, with a word added where the heading does not say what its values are.
/// </summary>
internal static partial class SignalNaming
{
    private const int Longest = 80;

    /// <summary>The name of a table's signal if the table gives it none.</summary>
    public const string Unnamed = "value";

    public static string Of(Table table, string heading, bool hasPercentSigns)
    {
        var name = Text.Hyphenated(heading) is [_, ..] words ? LabelText.Shortened(words, Longest) : Unnamed;
        var values = table.Mapping.Values ?? (SaysCumulative(heading) ? ValuesAre.Cumulative : null);
        var isIndex = SignalGuesser.NamesRatio(name);
        return values switch
        {
            ValuesAre.Cumulative => SignalNames.IsTotal(name) ? name : AsTotal(name),
            ValuesAre.Rate => isIndex ? name : $"{SignalNames.CountOf(name)}-rate",
            ValuesAre.New => SignalNames.CountOf(name),
            _ when SignalNames.IsTotal(name) => SignalNames.CountOf(name),
            _ => !isIndex && (hasPercentSigns || heading.Contains('%')) ? $"{name}-percent" : name,
        };
    }

    /// <summary>Text in lower case with hyphens, also where it runs words together, as newCases7Days does.</summary>
    public static string WordsIn(string text) =>
        Text.Hyphenated(WordStart().Replace(text.Replace("%", " percent "), " "));

    /// <summary>Those of the heading that a signal is named after.</summary>
    public static string WordsOf(Table table, string signal) =>
        table.Find(signal) is { } column ? WordsIn(table.Header[column]) : signal;

    public static string AsTotal(string name) => SignalNames.TotalOf(Without(Total(), Without(Cumulative(), name)));

    /// <summary>"Total cases" may be a running total, or each week's sum.</summary>
    public static bool SaysTotal(string name) => Total().IsMatch(name);

    public static bool SaysNew(string name) => New().IsMatch(name);

    public static bool SaysYearToDate(string heading) => YearToDate().IsMatch(Text.Hyphenated(heading));

    // An incidence over the last 14 days is often called cumulative, and is no running total.
    private static bool SaysCumulative(string heading) =>
        Text.Hyphenated(heading) is var name
        && !SignalWords.Window.IsMatch(name)
        && (Cumulative().IsMatch(name) || heading is ['c', 'u', 'm', >= 'A' and <= 'Z', ..]);

    [GeneratedRegex(@"\b(new|daily|weekly|monthly|incident|neue?|nuev[oa]s|nov[oa]s|nuovi|nouveaux|nieuwe)|新|신규")]
    private static partial Regex New();

    [GeneratedRegex(@"\b(ytd|(year|season)-to-date)\b")]
    private static partial Regex YearToDate();

    [GeneratedRegex(@"(?<=\p{Ll})(?=[\p{Lu}\d])|(?<=\d)(?=\p{Lu})")]
    private static partial Regex WordStart();

    private static string Without(Regex word, string name) =>
        Text.Hyphenated(word.Replace(name, "")) is { Length: > 0 } rest ? rest : Unnamed;

    [GeneratedRegex(
        @"\b(cumulati\w*|cum\b|cumul\b|running-total|ytd\b|((year|season)-)?to-date\b"
            + @"|kumul\w*|acumulad[oa]s?|cumulée?s?)"
            + "|累計|累计|누적"
    )]
    private static partial Regex Cumulative();

    [GeneratedRegex(@"\b(total(?:(?:[eis]|es|en)\b)?|totaal|totaux|(ins)?gesamt|toplam|razem|всего)")]
    private static partial Regex Total();
}
