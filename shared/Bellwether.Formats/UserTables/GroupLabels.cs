using System.Text.RegularExpressions;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>What the labels of age bands, sexes and other groups say.</summary>
internal static partial class GroupLabels
{
    [GeneratedRegex(
        @"^((grand |sub)?total\w*( .*)?|all([ _-].*)?|alle( .*)?|both( sexes)?|overall|any|persons"
            + @"|(ins)?gesamt|zusammen|tod[oa]s( .*)?|ambos( sexos)?"
            + @"|tous( .*)?|ensemble|tutt[ie]|totaal|0+\+|計|合計|전체)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Total { get; }

    [GeneratedRegex(
        @"^(m|f|w|(fe)?males?|(wo)?men|männlich|weiblich|hombres?|mujer(es)?|hommes?|femmes?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Sex { get; }

    [GeneratedRegex(
        @"^(ages? |a|de )?((?<from>\d{1,3}) ?(-|–|_|to|bis|a|à) ?a?(?<to>\d{1,3})"
            + @"|(?<from>\d{1,3}) ?(\+|plus|and over|or older)"
            + @"|(>=?|≥|over) ?(?<from>\d{1,3})|(<|under) ?(?<below>\d{1,3})) ?(y\w*|jahre|años|ans|anni)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AgeBand { get; }

    public static bool IsTotal(string label) => Total.IsMatch(label);

    public static bool IsAgeBand(string label) => AgeBand.IsMatch(label);

    /// <summary>Whether a column is headed or filled like age bands or sexes.</summary>
    public static bool AreIn(Table table, int column) =>
        Headings.Stratum.IsMatch(table.Keys[column])
        || (
            table.Survey[column] is { IsText: true, Labels: { Count: > 1 and < 200 } labels }
            && !Headings.Location.Contains(table.Keys[column])
            && !Headings.Place.IsMatch(table.Keys[column])
            && 2 * labels.Count(label => IsAgeBand(label) || Sex.IsMatch(label)) > labels.Count
        );

    /// <summary>
    /// Whether an age lies in two of the bands, as in 0-17 and 5-17. Bands such as 0-5 and 5-10 only touch.
    /// </summary>
    public static bool Overlap(IEnumerable<string> labels)
    {
        var bands = labels
            .Select(label => AgeBand.Match(label))
            .Where(match => match.Success)
            .Select(match =>
                (From: Age(match, "from") ?? 0, To: Age(match, "to") ?? Age(match, "below") ?? int.MaxValue)
            )
            .Order()
            .ToList();
        return bands.Zip(bands.Skip(1)).Any(pair => pair.Second.From < pair.First.To);

        static int? Age(Match match, string part) =>
            match.Groups[part].Success ? int.Parse(match.Groups[part].ValueSpan, provider: null) : null;
    }
}
