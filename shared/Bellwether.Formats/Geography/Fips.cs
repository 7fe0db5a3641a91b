namespace Bellwether.Formats.Geography;

internal static class Fips
{
    /// <summary>
    /// The two- or five-digit code meant by <c>6</c>, <c>1001.0</c> or <c>06000</c> (a state written as its county
    /// 000); null if the text is no state's or county's code.
    /// </summary>
    public static string? Normalise(string text)
    {
        var digits = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
        if (digits.Length is 0 or 3 or > 5 || !digits.All(char.IsAsciiDigit))
        {
            return null;
        }

        var code = digits.PadLeft(digits.Length <= 2 ? 2 : 5, '0');
        if (code == "00000")
        {
            return UsStates.Nation;
        }

        return UsStates.WithCode(code[..2]) is null ? null
            : code[2..] == "000" ? code[..2]
            : code;
    }

    /// <summary>The state that a county lies in; null for any other location.</summary>
    public static string? StateOf(string location) =>
        location.Length == 5 && location.All(char.IsAsciiDigit) && UsStates.WithCode(location[..2]) is not null
            ? location[..2]
            : null;
}
