using System.Globalization;
using System.Text;

namespace Bellwether.Core.Languages;

/// <summary>
/// Says messages, numbers and dates. English is in the code, and each other language is one JSON file.
/// </summary>
internal sealed class Language
{
    private const string Resources = "languages/";

    private readonly Lazy<Catalog> _catalog;

    private Language(string code, Func<Catalog> load) => (Code, _catalog) = (code, new(load));

    public static Language English { get; } =
        new("en", () =>
            new(
                "English",
                '.',
                ',',
                "%",
                "yyyy-MM-dd",
                false,
                CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12],
                new Dictionary<string, string>()
            )
        );

    public static IReadOnlyList<Language> All { get; } =
    [
        English,
        .. from resource in typeof(Language).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)
        where resource.StartsWith(Resources, StringComparison.Ordinal)
        select new Language(Path.GetFileNameWithoutExtension(resource), () => Load(resource)),
    ];

    public string Code { get; }

    public Catalog Catalog => _catalog.Value;

    public bool IsEnglish => this == English;

    /// <param name="code">Null for English.</param>
    public static Language Named(string? code) =>
        All.FirstOrDefault(language => language.Code.Equals(code ?? English.Code, StringComparison.OrdinalIgnoreCase))
        ?? throw BellwetherException.Unknown(Fault.WrongCall, "language", code!, All.Select(language => language.Code));

    /// <summary>Marks a text that is stored in English, and put into the reader's language when it is shown.</summary>
    public static string Stored(string english) => english;

    /// <inheritdoc cref="Stored(string)"/>
    public static string Stored(Message message) => English.Say(message);

    public string Say(string english) => Catalog.Messages.GetValueOrDefault(english, english);

    /// <summary>Dates and numbers in its holes are written in this language's way, and text is left as it is.</summary>
    public string Say(Message message)
    {
        var template = Say(message.Template).AsSpan();
        var said = new StringBuilder(2 * template.Length);
        while (template.IndexOf('{') is var open and >= 0)
        {
            var close = template.IndexOf('}');
            said.Append(template[..open]).Append(Written(message, template[(open + 1)..close]));
            template = template[(close + 1)..];
        }

        return said.Append(template).ToString();
    }

    /// <summary>Whichever of two messages agrees with a count.</summary>
    public string Say(double count, Message one, Message many) =>
        Say(count == 1 || (count == 0 && Catalog.ZeroIsSingular) ? one : many);

    public string Number(double value) => Localised(Text.Readable(value));

    public string Percent(double share) => Localised(Text.Percent(share));

    /// <summary>A number that is written in English, with this language's marks.</summary>
    public string Localised(string number) =>
        IsEnglish
            ? number
            : string.Concat(
                number.Select(mark =>
                    mark switch
                    {
                        '.' => $"{Catalog.Decimal}",
                        ',' => $"{Catalog.Thousands}",
                        '%' => Catalog.Percent,
                        _ => $"{mark}",
                    }
                )
            );

    public string Date(DateOnly date) => date.ToString(Catalog.Date, CultureInfo.InvariantCulture);

    private static Catalog Load(string resource)
    {
        using var file = typeof(Language).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[file.Length];
        file.ReadExactly(content);
        return Json.Read<Catalog>(content);
    }

    private string? Written(Message message, ReadOnlySpan<char> hole)
    {
        foreach (var (name, value) in message.Holes)
        {
            if (hole.SequenceEqual(name))
            {
                return value switch
                {
                    DateOnly date => Date(date),
                    double number => Number(number),
                    int count => Number(count),
                    _ => value?.ToString(),
                };
            }
        }

        throw new InvalidOperationException($"In {Code}, '{message.Template}' has a hole '{hole}' that English lacks.");
    }
}
