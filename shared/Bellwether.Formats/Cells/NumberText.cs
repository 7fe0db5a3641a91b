using System.Globalization;
using System.Text.RegularExpressions;

namespace Bellwether.Formats.Cells;

/// <summary>Numbers, and the lack of one, as people write them.</summary>
internal static partial class NumberText
{
    private const int Longest = 64;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarkers = new HashSet<string>(
        (
            "|NA|N/A|N.A.|n.d.|n/d|s/d|s.d.|k.A.|n.v.|n.p.|n.c.|n.r.|not available|no data|NaN|null|none|missing|"
            + "suppressed|X|*|**|***|-|--|–|—|.|..|...|…|:|-999|-999.0|#N/A|#DIV/0!|#VALUE!|#REF!"
        ).Split('|'),
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a cell is empty, or marks a value as missing or suppressed, as <c>&lt;5</c> does.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is not [>= '0' and <= '9', ..]
        && (
            MissingMarkers.Contains(cell)
            || (cell is ['<' or '≤', .. var bound] && Read(bound.TrimStart("= ")) is { IsValid: true })
        );

    /// <summary>
    /// The number with a decimal point, and with a decimal comma. <c>1.234</c> is both 1.234 and 1234.
    /// </summary>
    public static Readings<double> Read(ReadOnlySpan<char> cell)
    {
        if (cell.Length is > 0 and < 16 && !cell.ContainsAnyExceptInRange('0', '9'))
        {
            return new(long.Parse(cell, CultureInfo.InvariantCulture));
        }

        // A percent sign is a unit, and a star or dagger points to a footnote.
        cell = cell.TrimEnd("%*†‡ \u00a0\u202f");
        return cell.Length is 0 or > Longest ? default : new(With(cell, '.', ','), With(cell, ',', '.'));
    }

    /// <summary>
    /// The number before a mark that it is revised, provisional or has a footnote, as in <c>123 (r)</c>.
    /// </summary>
    public static Readings<double> WithoutMark(ReadOnlySpan<char> cell)
    {
        foreach (var mark in Mark().EnumerateMatches(cell))
        {
            return Read(cell[..mark.Index]);
        }

        return default;
    }

    /// <summary>The most that a count written as <c>&lt;5</c> or <c>≤5</c> can be; null for any other cell.</summary>
    public static ushort? MostOf(ReadOnlySpan<char> cell) =>
        cell is ['<' or '≤', .. var rest]
        && ushort.TryParse(rest.TrimStart("= "), CultureInfo.InvariantCulture, out var bound)
        && bound > 0
            ? (ushort)(cell is ['≤', ..] or [_, '=', ..] ? bound : bound - 1)
            : null;

    [GeneratedRegex(@"(?<=\d) ?(?:[(\[]\p{L}{1,11}\.?[)\]]|[rpeRPE]|rev\.?|prov\.?|[¹²³⁴⁵ᵃᵇʳᵖ#^§]+)$")]
    private static partial Regex Mark();

    // Thousands marks must stand where they belong: 1,234,567, or India's 12,34,567.
    private static double? With(ReadOnlySpan<char> cell, char mark, char thousands)
    {
        Span<char> plain = stackalloc char[Longest];
        var (length, digits, grouped, inWhole) = (0, 0, false, true);
        foreach (var written in cell)
        {
            var c =
                written is >= '！' and <= '～' ? (char)(written - '！' + '!')
                : written == '−' ? '-'
                : written;
            if (c == thousands || c is ' ' or '\u00a0' or '\u202f' or '\'' or '’')
            {
                if (
                    !inWhole || (grouped ? digits is not (2 or 3) : digits is 0 or > 3 || plain[length - digits] == '0')
                )
                {
                    return null;
                }

                (digits, grouped) = (0, true);
                continue;
            }

            inWhole &= c != mark && c is not ('e' or 'E');
            digits += inWhole && char.IsAsciiDigit(c) ? 1 : 0;
            plain[length++] = c == mark ? '.' : c;
        }

        return
            (!grouped || digits == 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
    }
}
