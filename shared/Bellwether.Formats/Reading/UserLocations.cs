using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Decides what the location codes in a user's file mean.</summary>
internal static class UserLocations
{
    private const int LongestCode = 100;
    private static readonly string[] Territories = ["60", "66", "69", "74", "78"];

    /// <summary>
    /// Maps each code as written to the one stored. A code that the dataset already has stays as it is.
    /// </summary>
    /// <param name="said">What the user or the heading says of the codes.</param>
    public static (Dictionary<string, string> Codes, bool AreUs) Resolve(
        IReadOnlyDictionary<string, int> firstLines,
        Table table,
        ReadOptions options,
        PlaceCodes? said
    )
    {
        foreach (var (_, line) in firstLines.Where(pair => pair.Key.Length is 0 or > LongestCode))
        {
            throw table.ErrorAt(line, $"a location must be 1 to {LongestCode} characters");
        }

        if (options.Dataset.Name == UsRespiratory.Dataset)
        {
            var states = firstLines.ToDictionary(
                pair => pair.Key,
                pair =>
                    UsStates.CodeOf(Fips.Normalise(pair.Key) ?? pair.Key)
                    ?? throw table.ErrorAt(
                        pair.Value,
                        $"'{pair.Key}' is not one of the 53 locations of '{UsRespiratory.Dataset}'; "
                            + "remove its rows, or ingest into another dataset"
                    )
            );
            return (states, true);
        }

        var numeric = firstLines.Keys.ToLookup(code => code.All(c => char.IsAsciiDigit(c) || c == '.'));
        var areFips =
            said != PlaceCodes.Own
            && (
                table.Mapping.Places == PlaceCodes.Us
                || numeric[true].All(code => IsTerritory(code) || Fips.Normalise(code) is not null)
            );
        var areStates = said != PlaceCodes.Own && AreStates([.. numeric[false]], said, table);
        var spellings = options
            .Locations.Concat(
                firstLines
                    .Keys.OrderBy(code => (code.EndsWith('.'), code.Any(char.IsLower) != code.Any(char.IsUpper)))
                    .ThenBy(code => code, StringComparer.Ordinal)
            )
            .ToLookup(LabelText.Folded);
        var codes = firstLines.Keys.ToDictionary(
            code => code,
            code =>
                options.Locations.Contains(code)
                    ? code
                    : (areFips ? Fips.Normalise(code) : null)
                        ?? (areStates ? UsStates.CodeOf(code) : null)
                        ?? spellings[LabelText.Folded(code)].First()
        );
        foreach (
            var (written, code) in codes
                .Where(pair => pair.Key != pair.Value)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .DistinctBy(pair => char.IsAsciiDigit(pair.Value[0]))
        )
        {
            table.Remarks.Say(
                char.IsAsciiDigit(code[0])
                    ? $"Locations are US places: '{written}' is FIPS {code} (--places own changes that)"
                    : $"Spellings of one location are joined: '{written}' is '{code}'"
            );
        }

        var hasFips = areFips && numeric[true].Any();
        return (codes, hasFips || areStates);
    }

    // CA, DE and IN are countries too, and so is Georgia. If all are, they stay as they are written.
    private static bool AreStates(List<string> names, PlaceCodes? said, Table table)
    {
        var states = names.Where(name => UsStates.CodeOf(name) is not null).ToList();
        if (table.Mapping.Places == PlaceCodes.Us || 3 * states.Count <= 2 * names.Count)
        {
            return table.Mapping.Places == PlaceCodes.Us;
        }

        var areCountries =
            said is null
            && states.All(name => Countries.Has(name) || UsStates.CodeOf(name) == UsStates.Nation)
            && states.Any(name => UsStates.CodeOf(name) != UsStates.Nation);
        if (areCountries)
        {
            table.Remarks.Say(
                "Check: its locations could be countries or US states, and are kept as written. "
                    + "If they are states, pass --places us"
            );
        }

        return !areCountries;
    }

    private static bool IsTerritory(string code) => code.Length is 2 or 5 && Territories.Contains(code[..2]);
}
