using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using Bellwether.Core.Calendar;

namespace Bellwether.Core.Languages;

/// <summary>
/// Warnings and reasons are stored as the English that <see cref="Language.Say(Message)"/> made of them. This finds
/// which message that was, takes its figures back out, and says it again in another language.
/// </summary>
internal static partial class StoredText
{
    // A shorter wording, such as "{lower} to {upper}.", would fit sentences that it did not make.
    private const int FewestLetters = 12;

    private static readonly ConcurrentDictionary<Language, List<(string Template, Regex Pattern)>> Patterns = new();

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Hole { get; }

    [GeneratedRegex(@"^-?\d[\d,]*(\.\d+)?%?$")]
    private static partial Regex Number { get; }

    [GeneratedRegex(@"^(\{count\} \w+|(in )?the week to \{end\}|on \{day\}|in \{month\})$")]
    private static partial Regex Period { get; }

    /// <summary>A method's own words have no message, and stay in English under a mark that says so.</summary>
    public static string Retell(this Language language, string english) =>
        language.TryRetell(english) ?? language.Say($"(in English) {english}");

    /// <summary>Null if no message made it.</summary>
    public static string? TryRetell(this Language language, string english) =>
        language.IsEnglish
            ? english
            : language.Catalog.Messages.GetValueOrDefault(english)
                ?? Matched(language, english, template =>
                    template.EndsWith('.') && Hole.Replace(template, "").Length >= FewestLetters
                );

    private static string? Matched(Language language, string english, Func<string, bool> mayBe)
    {
        var patterns = Patterns.GetOrAdd(language, _ =>
            [
                .. language
                    .Catalog.Messages.Keys.Where(template => Hole.IsMatch(template))
                    .OrderByDescending(template => template.Length)
                    .Select(template => (template, PatternOf(template))),
            ]
        );
        var (found, match) = patterns
            .Where(each => mayBe(each.Template))
            .Select(each => (each.Template, Match: each.Pattern.Match(english)))
            .FirstOrDefault(each => each.Match.Success);
        return found is null
            ? null
            : Hole.Replace(language.Say(found), hole =>
                Figure(language, hole.Groups[1].Value, match.Groups[hole.Groups[1].Value].Value)
            );
    }

    // A hole holds a date, a number, a phrase such as "3 weeks", or a user's name for something, which is left alone.
    private static string Figure(Language language, string hole, string english) =>
        hole is "target" or "place" or "locations" or "signal" ? english
        : DateOnly.TryParseExact(english, "yyyy-MM-dd", out var date) ? language.Date(date)
        : DateOnly.TryParseExact(
            english,
            ["MMMM yyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var month
        )
            ? language.Period(Step.Month, month)
        : Number.IsMatch(english) ? language.Localised(english)
        : Matched(language, english, template => Period.IsMatch(template)) ?? english;

    private static Regex PatternOf(string template) =>
        new(
            $"^{string.Concat(Hole.Split(template).Select((part, index) => index % 2 == 0 ? Regex.Escape(part) : $"(?<{part}>.+?)"))}$"
        );
}
