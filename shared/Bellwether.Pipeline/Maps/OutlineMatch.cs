using Bellwether.Core;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Maps;

/// <summary>Which outline is which location's.</summary>
/// <param name="Unused">A label of each outline that is no location's.</param>
internal sealed record OutlineMatch(IReadOnlyDictionary<string, Outline> ByLocation, IReadOnlyList<string> Unused)
{
    private const int MostNamed = 20;

    /// <summary>The dataset's own outlines. A later file wins.</summary>
    public static OutlineMatch Of(Snapshot snapshot)
    {
        var files = snapshot.Outlines.Reverse().Select(release => Of(snapshot, release.Outlines)).ToList();
        var pairs = files.SelectMany(file => file.ByLocation).DistinctBy(pair => pair.Key);
        return new(pairs.ToDictionary(), files.FirstOrDefault()?.Unused ?? []);
    }

    /// <summary>
    /// The one property that names most locations is used for all, so that a row number in another cannot pass for a
    /// code. Outlines that it gives to the same location are joined.
    /// </summary>
    public static OutlineMatch Of(Snapshot snapshot, IReadOnlyList<Outline> outlines)
    {
        var codes = DataQueries.Locations(snapshot);
        var spellings = codes
            .SelectMany(
                code => new[] { code, snapshot.PlaceOf(code).Name }.OfType<string>().SelectMany(KeysOf).Distinct(),
                (code, label) => (label, code)
            )
            .ToLookup(pair => pair.label, pair => pair.code);

        // On a tie, a property in words is trusted before one in numbers.
        var best = Enumerable
            .Range(0, outlines.Max(outline => outline.Labels.Count))
            .OrderByDescending(column =>
                outlines.Select(outline => LocationOf(outline, column)).OfType<string>().Distinct().Count()
            )
            .ThenByDescending(column => outlines.Count(outline => LabelOf(outline, column).Any(char.IsLetter)))
            .ThenByDescending(column => outlines.Count(outline => codes.Contains(LabelOf(outline, column))))
            .First();
        var matched = outlines.ToLookup(outline => LocationOf(outline, best));
        return new(
            matched
                .Where(parts => parts.Key is not null)
                .ToDictionary(
                    parts => parts.Key!,
                    parts => parts.First() with { Polygons = [.. parts.SelectMany(part => part.Polygons)] }
                ),
            [.. matched[null].Select(outline => LabelOf(outline, best) is [_, ..] label ? label : "one with no name")]
        );

        string? LocationOf(Outline outline, int column) =>
            KeysOf(LabelOf(outline, column))
                .Select(key => spellings[key].ToList())
                .FirstOrDefault(found => found.Count > 0)
                is [var only]
                ? only
                : null;
    }

    /// <summary>The areas that have no outline. A total or a group needs none.</summary>
    public IReadOnlyList<string> Missing(Snapshot snapshot)
    {
        var codes = DataQueries.Locations(snapshot);
        var totals = snapshot.Places.TotalsAmong(codes.Where(code => snapshot.PlaceOf(code).Group is null));
        return
        [
            .. codes.Where(code =>
                !ByLocation.ContainsKey(code) && !totals.Contains(code) && snapshot.PlaceOf(code).Group is null
            ),
        ];
    }

    public IEnumerable<string> InWords(Snapshot snapshot)
    {
        yield return $"The map has outlines for {Text.Count(ByLocation.Count, "location")}.";
        if (Missing(snapshot) is [_, ..] missing)
        {
            yield return $"Locations with no outline: {Listed(missing)}.";
        }

        if (Unused.Count > 0)
        {
            yield return $"Outlines that match no location's code or name: {Listed(Unused)}.";
        }

        static string Listed(IReadOnlyList<string> names) =>
            string.Join(", ", names.Take(MostNamed))
            + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
    }

    private static string LabelOf(Outline outline, int column) => outline.Labels.ElementAtOrDefault(column) ?? "";

    // Accents count at first, since two places may differ in nothing else.
    private static string[] KeysOf(string label) => [Folded(label), $"~{Spellings.KeyOf(label)}"];

    // Case, spaces, punctuation and a number's leading zeros do not count.
    private static string Folded(string label) =>
        label.Length > 0 && label.All(char.IsAsciiDigit)
            ? label.TrimStart('0').PadLeft(1, '0')
            : Text.Hyphenated(LabelText.Folded(label)).Replace("-", "");
}
