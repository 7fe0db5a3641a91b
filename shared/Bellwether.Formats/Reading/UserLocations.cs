using Bellwether.Formats.Cells;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Decides what the location codes in a user's file mean.</summary>
internal static class UserLocations
{
    /// <summary>
    /// Maps each code as written to the one stored. A code that the dataset already has stays as it is.
    /// </summary>
    public static (Dictionary<string, string> Codes, bool AreUs) Resolve(
        IReadOnlyDictionary<string, int> firstLines,
        Table table,
        ReadOptions options,
        UsEvidence evidence
    )
    {
        foreach (var (_, line) in firstLines.Where(pair => pair.Key.Length is 0 or > LabelText.LongestCode))
        {
            throw table.ErrorAt(line, $"a location must be 1 to {LabelText.LongestCode} characters");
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
        var areFips = evidence.AreFips(
            [.. numeric[true]],
            hasNation: numeric[false].Any(name => UsStates.CodeOf(name) == UsStates.Nation)
        );
        var areStates = evidence.AreStates([.. numeric[false]]);
        var spellings = options
            .Locations.Concat(
                firstLines
                    .Keys.OrderBy(code => (code.EndsWith('.'), code.Any(char.IsLower) != code.Any(char.IsUpper)))
                    .ThenBy(code => code, StringComparer.Ordinal)
            )
            .ToLookup(LabelText.Folded);
        // A spreadsheet drops leading zeros, so that this week's 6 is last week's 06.
        var storedNumbers = options
            .Locations.Except(firstLines.Keys)
            .Where(code => code.All(char.IsAsciiDigit))
            .ToLookup(code => code.TrimStart('0'));
        var codes = firstLines.Keys.ToDictionary(
            code => code,
            code =>
                options.Locations.Contains(code)
                    ? code
                    : (areFips ? Fips.Normalise(code) : null)
                        ?? (areStates ? UsStates.CodeOf(code) : null)
                        ?? (storedNumbers[code.TrimStart('0')].ToList() is [var padded] ? padded : null)
                        ?? spellings[LabelText.Folded(code)].First()
        );
        foreach (
            var (written, code) in codes
                .Where(pair => pair.Key != pair.Value)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
                .DistinctBy(pair => char.IsAsciiDigit(pair.Value[0]))
        )
        {
            table.Remarks.Tell(
                areFips && char.IsAsciiDigit(code[0])
                    ? $"Locations are US places: '{written}' is FIPS {code} (--places own changes that)"
                    : $"Spellings of one location are joined: '{written}' is '{code}'"
            );
        }

        var hasFips = areFips && numeric[true].Any();
        return (codes, hasFips || areStates);
    }
}
