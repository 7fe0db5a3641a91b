using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Bellwether.Core;

/// <summary>Numbers, names and digests as text, the same in every culture.</summary>
internal static class Text
{
    private static readonly double[] PowersOfTen =
    [
        .. Enumerable.Range(0, 23).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture)),
    ];

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A number for a sentence or a table: whole from 100 up, otherwise three significant digits.</summary>
    public static string Readable(double value) =>
        Math.Abs(value) >= 100
            ? value.ToString("N0", CultureInfo.InvariantCulture)
            : Significant(value, 3).ToString("0.################", CultureInfo.InvariantCulture);

    public static string Percent(double share) =>
        (100 * share).ToString(Math.Abs(share) < 0.095 ? "0.#" : "0", CultureInfo.InvariantCulture) + "%";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{Readable(count)} {noun}s";

    /// <summary>The number that its first digits read back as.</summary>
    public static double Significant(double value, int digits)
    {
        // Powers of ten up to 10²² are exact, so away from a tie, arithmetic gives the same as text does, far sooner.
        var shift = digits - 1 - Math.Floor(Math.Log10(Math.Abs(value)));
        if (shift is >= 0 and <= 22 && digits <= 12)
        {
            var scaled = value * PowersOfTen[(int)shift];
            if (Math.Abs(scaled - Math.Round(scaled)) < 0.499)
            {
                return Math.Round(scaled) / PowersOfTen[(int)shift];
            }
        }

        return value == 0
            ? value
            : double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>Lower case with hyphens between words: <c>Total_age65plus</c> becomes <c>total-age65plus</c>.</summary>
    public static string Hyphenated(string name)
    {
        var words = new string([.. name.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ')]);
        return string.Join('-', words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>An enum member as it is written in flags, routes and JSON.</summary>
    public static string Name<T>(this T member)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    public static T ParseName<T>(string text, string parameter)
        where T : struct, Enum
    {
        var members = Enum.GetValues<T>();
        var index = Array.FindIndex(members, member => member.Name().Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? members[index]
            : throw BellwetherException.Unknown(Fault.WrongCall, parameter, text, members.Select(Name));
    }

    /// <summary>Words as they are typed in a shell, each in quotes if it needs them.</summary>
    public static string AsTyped(IEnumerable<string> words) =>
        string.Join(
            ' ',
            words.Select(word =>
                word.All(c => char.IsLetterOrDigit(c) || "-_=.+/:".Contains(c))
                    ? word
                    : $"'{word.Replace("'", @"'\''")}'"
            )
        );

    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>A short identifier that depends on <paramref name="parts"/> alone.</summary>
    public static string Digest(params IEnumerable<string> parts) =>
        Sha256(Encoding.UTF8.GetBytes(string.Join('\n', parts)))[..16];
}
