using System.Text.RegularExpressions;

namespace Bellwether.Formats.Tables;

/// <summary>The dates and years that a table's title names.</summary>
internal static partial class TitlePeriods
{
    private const int MostWords = 5;

    /// <summary>A year; or two, as in 2023/24 and 2023-2024.</summary>
    [GeneratedRegex(@"(?<![\d.,/-])(?<year>(?:19|20)\d\d)(?: ?[/–-] ?(?<next>(?:19|20)?\d\d))?(?![\d/-]|[.,]\d)")]
    private static partial Regex Year { get; }

    /// <summary>Each run of a few words.</summary>
    public static List<string> PhrasesOf(string title)
    {
        var words = title.Split([' ', '(', ')', ';'], StringSplitOptions.RemoveEmptyEntries);
        return
        [
            .. from start in Enumerable.Range(0, words.Length)
            from length in Enumerable.Range(1, Math.Min(MostWords, words.Length - start))
            select string.Join(' ', words, start, length).TrimEnd(',', '.', ':'),
        ];
    }

    /// <summary>The one year that a text names, or the first of a season; null if it names none or several.</summary>
    public static (int Year, bool IsSeason)? YearIn(string text)
    {
        var years =
            from match in Year.Matches(text)
            let year = int.Parse(match.Groups["year"].ValueSpan, provider: null)
            let next = match.Groups["next"]
            select (
                year,
                IsSeason: next.Success,
                IsSpan: next.Success && int.Parse(next.ValueSpan, provider: null) % 100 != (year + 1) % 100
            );
        return years.Distinct().ToList() is [{ IsSpan: false } only] ? (only.year, only.IsSeason) : null;
    }

    /// <summary>The same for a cell that holds nothing else.</summary>
    public static (int Year, bool IsSeason)? YearOf(string cell) =>
        Year.Match(cell).Length >= cell.TrimEnd('*', '年', ' ').Length ? YearIn(cell) : null;
}
