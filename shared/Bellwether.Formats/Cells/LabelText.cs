using System.Text;
using Bellwether.Core;

namespace Bellwether.Formats.Cells;

/// <summary>Names and headings, made the same whichever system typed them.</summary>
internal static class LabelText
{
    public const int LongestCode = 100;

    // For each combining mark, pairs of a letter and what the two make. The runtime has no Unicode tables here, since
    // globalisation is invariant.
    private static readonly Dictionary<char, string> Accents = new()
    {
        ['\u0300'] = "aàeèiìoòuù",
        ['\u0301'] = "aáeéiíoóuúyýcćnńsśzź",
        ['\u0302'] = "aâeêiîoôuû",
        ['\u0303'] = "aãnñoõ",
        ['\u0308'] = "aäeëiïoöuüyÿ",
        ['\u030a'] = "aåuů",
        ['\u030c'] = "cčeěnňrřsšzž",
        ['\u0327'] = "cçsş",
    };

    /// <summary>
    /// Joins Latin letters to their accents, narrows full-width ones, and makes control characters and runs of spaces
    /// one space.
    /// </summary>
    public static string Tidy(string text)
    {
        var tidy = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            var last = tidy.Length > 0 ? tidy[^1] : ' ';
            if (
                Accents.TryGetValue(c, out var pairs)
                && char.IsAsciiLetter(last)
                && pairs.IndexOf(char.ToLowerInvariant(last)) is var at and >= 0
            )
            {
                tidy[^1] = char.IsUpper(last) ? char.ToUpperInvariant(pairs[at + 1]) : pairs[at + 1];
            }
            else if (char.IsWhiteSpace(c) || char.IsControl(c) || c is '\ufeff' or '\u200b')
            {
                tidy.Append(last == ' ' ? "" : " ");
            }
            else
            {
                tidy.Append(c is >= '！' and <= '～' && char.IsLetterOrDigit(c) ? (char)(c - '！' + '!') : c);
            }
        }

        return tidy.ToString().TrimEnd();
    }

    /// <summary>A label that is too long is cut, and ends in a digest that tells it from others like it.</summary>
    public static string Shortened(string label, int longest) =>
        label.Length <= longest ? label : $"{label[..(longest - 7)].TrimEnd('-', ' ')}-{Text.Digest(label)[..6]}";

    /// <summary>What two spellings of one name have in common.</summary>
    public static string Folded(string name) => name.TrimEnd('.').ToUpperInvariant();
}
