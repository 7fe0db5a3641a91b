using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>Decides what the location codes in a user's file mean.</summary>
internal static class UserLocations
{
    private const int LongestCode = 100;
    private static readonly string[] Territories = ["60", "66", "69", "74", "78"];

    /// <summary>
    /// Maps each code as written to the one stored. If every numeric code is a FIPS code, lost zeros are restored;
    /// otherwise they are the user's own, and district 1 does not become Alabama.
    /// </summary>
    public static Dictionary<string, string> Resolve(IReadOnlyDictionary<string, int> firstLines, Table table, Dataset dataset)
    {
        var areFips = firstLines
            .Keys.Where(code => code.All(c => char.IsAsciiDigit(c) || c == '.'))
            .All(code => IsTerritory(code) || Fips.Normalise(code) is not null);
        var fixedList = dataset.Name == Dataset.Respiratory;
        return firstLines.ToDictionary(
            pair => pair.Key,
            pair =>
            {
                if (pair.Key.Length is 0 or > LongestCode)
                {
                    throw table.ErrorAt(pair.Value, $"a location must be 1 to {LongestCode} characters");
                }

                var code = (areFips || fixedList ? Fips.Normalise(pair.Key) : null) ?? pair.Key;
                return !fixedList
                    ? code
                    : UsStates.CodeOf(code)
                        ?? throw table.ErrorAt(
                            pair.Value,
                            $"'{code}' is not one of the 53 locations of '{dataset.Name}'; remove its rows, or ingest into another dataset"
                        );
            }
        );
    }

    private static bool IsTerritory(string code) => code.Length is 2 or 5 && Territories.Contains(code[..2]);
}
