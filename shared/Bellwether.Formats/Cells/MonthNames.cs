using System.Text.RegularExpressions;

namespace Bellwether.Formats.Cells;

/// <summary>Months by name, in English, German, French, Spanish, Portuguese, Italian and Dutch.</summary>
internal static partial class MonthNames
{
    private static readonly string[] Names =
    [
        "jan january januar jänner janvier janv enero ene janeiro gennaio gen januari",
        "feb february februar février fevrier févr febrero fevereiro fev febbraio februari",
        "mar march märz maerz mär mrz mars marzo março maart mrt",
        "apr april avril avr abril abr aprile",
        "may mai mayo maio maggio mag mei",
        "jun june juni juin junio junho giugno giu",
        "jul july juli juillet juil julio julho luglio lug",
        "aug august août aout agosto ago augustus",
        "sep september sept septembre septiembre setiembre setembro set settembre",
        "oct october oktober okt octobre octubre outubro out ottobre ott",
        "nov november novembre noviembre novembro",
        "dec december dezember dez décembre decembre déc diciembre dic dezembro dicembre",
    ];

    private static readonly Dictionary<string, int> Numbers = Names
        .SelectMany((names, index) => names.Split(' ').Select(name => (name, index + 1)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"\b(?:de |del )?(?<word>\p{L}{3,})\b(?: de\b)?")]
    private static partial Regex Word { get; }

    /// <summary>A month's number, from its name or from that number.</summary>
    public static int? NumberOf(string text) =>
        Numbers.TryGetValue(text.TrimEnd('.'), out var month) ? month
        : NumberText.Read(text).First is { } number and >= 1 and <= 12 ? (int)number
        : null;

    /// <summary>The text with each month's name as its first three letters in English.</summary>
    public static string InEnglish(string text) =>
        Word.Replace(text, match =>
            Numbers.TryGetValue(match.Groups["word"].Value, out var month) ? Names[month - 1][..3] : match.Value
        );
}
