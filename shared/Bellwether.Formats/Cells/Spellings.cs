using System.Text;
using Bellwether.Core;

namespace Bellwether.Formats.Cells;

/// <summary>
/// Tells when two names are one, though typed without accents or in another alphabet; or are nearly so.
/// </summary>
internal static class Spellings
{
    private const int ShortestWithSlip = 5;
    private const int ShortestWithTwoSlips = 10;

    private static readonly Dictionary<char, string> Plain = new (string Plain, string Letters)[]
    {
        ("", "ъь"),
        ("a", "àáâãäåāăąạảấầẩẫậắằẳẵặæаαά"),
        ("b", "бβ"),
        ("c", "çćĉċč"),
        ("ch", "ч"),
        ("d", "ďđðдδ"),
        ("e", "èéêëēĕėęěẹẻẽếềểễệеёэєεέə"),
        ("f", "фφ"),
        ("g", "ĝğġģгґγ"),
        ("h", "ĥħхχ"),
        ("i", "ìíîïĩīĭįỉịıİиійїыιίηήυύ"),
        ("ia", "я"),
        ("iu", "ю"),
        ("j", "ĵ"),
        ("k", "ķкκ"),
        ("ks", "ξ"),
        ("l", "ĺļľłлλ"),
        ("m", "мμ"),
        ("n", "ñńņňнν"),
        ("o", "òóôõöōŏőơọỏốồổỗộớờởỡợøœоοόωώ"),
        ("p", "пπ"),
        ("ps", "ψ"),
        ("r", "ŕŗřрρ"),
        ("s", "śŝşšșсσς"),
        ("sh", "ш"),
        ("shch", "щ"),
        ("ss", "ß"),
        ("t", "ţťțтτ"),
        ("th", "þθ"),
        ("ts", "ц"),
        ("u", "ùúûüũūŭůűųưụủứừửữựу"),
        ("v", "в"),
        ("w", "ŵ"),
        ("y", "ýÿŷỳỵỷỹ"),
        ("z", "źżžзζ"),
        ("zh", "ж"),
    }
        .SelectMany(each => each.Letters, (each, letter) => (letter, each.Plain))
        .ToDictionary();

    // Ways in which one letter is commonly written out: ä as ae, х as kh, й as y or j.
    private static readonly (string Written, string Plain)[] Variants =
    [
        ("ae", "a"),
        ("oe", "o"),
        ("ue", "u"),
        ("aa", "a"),
        ("kh", "h"),
        ("y", "i"),
        ("j", "i"),
    ];

    /// <summary>What all spellings of a name have in common.</summary>
    public static string KeyOf(string name)
    {
        var key = new StringBuilder();
        foreach (var letter in name.ToLowerInvariant())
        {
            // Beyond the Latin alphabet, a mark may be a vowel.
            var isKept = char.IsLetterOrDigit(letter) || (letter > '\u0370' && !char.IsPunctuation(letter));
            key.Append(Plain.GetValueOrDefault(letter) ?? (isKept ? $"{letter}" : ""));
        }

        // In a code or an initial every character counts.
        return key.Length < ShortestWithSlip - 1 || name.Any(char.IsDigit)
            ? string.Concat(Text.Hyphenated(name).Select(letter => Plain.GetValueOrDefault(letter) ?? $"{letter}"))
            : Variants.Aggregate(key, (text, variant) => text.Replace(variant.Written, variant.Plain)).ToString();
    }

    /// <summary>
    /// Whether one could be a slip for the other. Names that differ in a number or an initial are not.
    /// </summary>
    public static bool AreNear(string one, string other)
    {
        var (first, second) = (KeyOf(one), KeyOf(other));
        var length = Math.Min(first.Length, second.Length);
        var slips = length >= ShortestWithTwoSlips ? 2 : 1;
        return length >= ShortestWithSlip
            && Math.Abs(first.Length - second.Length) <= slips
            && MarksOf(one) == MarksOf(other)
            && Distance(first, second) <= slips;

        static string MarksOf(string name) =>
            string.Join(
                ' ',
                Text.Hyphenated(name)
                    .Split('-')
                    .Where(word =>
                        word.Length == 1
                        || word.Any(char.IsDigit)
                        || word.All("ivx".Contains)
                        || word is "north" or "south" or "east" or "west"
                    )
            );
    }

    // Letters added, dropped, changed or swapped (Damerau and Levenshtein).
    private static int Distance(string one, string other)
    {
        var costs = new int[one.Length + 1, other.Length + 1];
        for (var i = 0; i <= one.Length; i++)
        {
            for (var j = 0; j <= other.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    costs[i, j] = i + j;
                    continue;
                }

                var changed = costs[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1);
                var isSwap = i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1];
                costs[i, j] = Math.Min(
                    Math.Min(costs[i - 1, j], costs[i, j - 1]) + 1,
                    isSwap ? Math.Min(changed, costs[i - 2, j - 2] + 1) : changed
                );
            }
        }

        return costs[one.Length, other.Length];
    }
}
