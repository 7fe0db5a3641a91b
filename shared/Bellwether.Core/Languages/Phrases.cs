using System.Globalization;
using Bellwether.Core.Calendar;

namespace Bellwether.Core.Languages;

/// <summary>The parts that many sentences share.</summary>
internal static class Phrases
{
    /// <summary>Such as "March 2019", or "the week to 2019-03-30".</summary>
    public static string Period(this Language language, Step step, DateOnly end) =>
        step switch
        {
            Step.Day => language.Date(end),
            Step.Week => language.Say($"the week to {end}"),
            _ => language.Say(
                $"{language.Catalog.Months[end.Month - 1]:month} {end.Year.ToString(CultureInfo.InvariantCulture):year}"
            ),
        };

    /// <summary>A period in a sentence, such as "in March 2019".</summary>
    public static string During(this Language language, Step step, DateOnly end) =>
        step switch
        {
            Step.Day => language.Say($"on {end:day}"),
            Step.Week => language.Say($"in the week to {end}"),
            _ => language.Say($"in {language.Period(step, end):month}"),
        };

    public static string Periods(this Language language, Step step, double count) =>
        step switch
        {
            Step.Day => language.Say(count, $"{count} day", $"{count} days"),
            Step.Week => language.Say(count, $"{count} week", $"{count} weeks"),
            _ => language.Say(count, $"{count} month", $"{count} months"),
        };

    public static string Days(this Language language, double count) => language.Periods(Step.Day, count);

    public static string Locations(this Language language, int count) =>
        language.Say(count, $"{count} location", $"{count} locations");

    /// <summary>Two hundred paths cannot tell a certainty from 199 in 200.</summary>
    public static string Chance(this Language language, double chance) =>
        chance < 0.01 ? language.Say("under 1%")
        : chance > 0.99 ? language.Say("over 99%")
        : language.Percent(Math.Round(chance, 2));

    public static string Range(this Language language, string lower, string upper) =>
        language.Say($"{lower} to {upper}");

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Some(this Language language, IReadOnlyList<string> names)
    {
        const int Named = 3;
        return names.Count > Named + 1
            ? language.Say($"{string.Join("; ", names.Take(Named)):names}; and {names.Count - Named:count} more")
            : string.Join("; ", names);
    }

    /// <summary>Sentences as one text. A null or empty one is left out.</summary>
    public static string Joined(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));

    public static string Capitalised(string text) =>
        text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;
}
