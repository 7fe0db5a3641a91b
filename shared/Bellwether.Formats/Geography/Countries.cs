namespace Bellwether.Formats.Geography;

/// <summary>
/// ISO 3166 codes of countries and of Canada's provinces, under the names and longer codes that publishers use.
/// </summary>
internal static class Countries
{
    private static readonly Dictionary<string, string> Codes = Load();

    public static string? CodeOf(string name) =>
        Codes.GetValueOrDefault(name) ?? Codes.GetValueOrDefault(name.TrimEnd('.'));

    /// <summary>Whether a text is any country's name or code.</summary>
    public static bool Has(string text) => Codes.ContainsKey(text) || Codes.ContainsValue(text.ToUpperInvariant());

    // A line is the code, then every other way of writing it, separated by bars.
    private static Dictionary<string, string> Load()
    {
        using var reader = new StreamReader(typeof(Countries).Assembly.GetManifestResourceStream("countries.txt")!);
        return reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split('|'))
            .SelectMany(names => names.Skip(1).Select(name => (name, code: names[0])))
            .ToDictionary(pair => pair.name, pair => pair.code, StringComparer.OrdinalIgnoreCase);
    }
}
