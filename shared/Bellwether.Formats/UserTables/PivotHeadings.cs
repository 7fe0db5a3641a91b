using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Splits headings that each join a signal and a place, as a DHIS2 pivot's do: "Malaria confirmed Lakeside Clinic".
/// </summary>
internal static partial class PivotHeadings
{
    [GeneratedRegex(
        @"\b(hospital|h[oô]pital|cent(re|er|ro)|dispensa\w+|clinic\w*|post[oe]?|chc|chp|mchp|phc|hc|csi?)\b"
    )]
    private static partial Regex Facility { get; }

    /// <summary>
    /// Null unless the headings are every pair of some first words and some last, of which one kind is measured.
    /// </summary>
    public static Dictionary<int, (string Signal, string Place)>? Split(Table table, IReadOnlyList<int> columns)
    {
        var headings = columns.Select(column => table.Header[column].Split(' ')).ToList();
        return columns.Count < 2
            ? null
            : SplitAs(headings, isSignalFirst: true)
                ?? SplitAs(headings.ConvertAll(words => words.Reverse().ToArray()), isSignalFirst: false);

        Dictionary<int, (string, string)>? SplitAs(List<string[]> all, bool isSignalFirst)
        {
            var splits =
                from length in Enumerable.Range(1, all[0].Length - 1).Reverse()
                let places = all.Where(words =>
                        words.Length > length && words.Take(length).SequenceEqual(all[0].Take(length))
                    )
                    .Select(words => words[length..])
                    .ToList()
                let parts = all.ConvertAll(words =>
                    places
                        .Where(place =>
                            words.Length > place.Length && words.TakeLast(place.Length).SequenceEqual(place)
                        )
                        .MaxBy(place => place.Length)
                        is { } place
                        ? (Signal: Joined(words[..^place.Length]), Place: Joined(place))
                        : default
                )
                where
                    places.Count > 1
                    && parts.TrueForAll(part =>
                        part.Signal is not null && CodeColumns.IsNamedAsMeasured(Text.Hyphenated(part.Signal))
                    )
                where parts.DistinctBy(part => part.Signal).Count() * places.Count == parts.Count
                select parts;
            return splits.FirstOrDefault() is { } found ? columns.Zip(found).ToDictionary() : null;

            string Joined(string[] words) =>
                string.Join(' ', isSignalFirst ? words : words.Reverse()).Trim(' ', '-', ',', ':');
        }
    }

    /// <summary>Whether most of some names say that they are places.</summary>
    public static bool ArePlaces(IReadOnlyCollection<string> names) =>
        2
            * names
                .Select(Text.Hyphenated)
                .Count(key =>
                    key.Contains('-')
                    && (Facility.IsMatch(key) || Headings.Place.IsMatch(key) || Headings.WidePlace.IsMatch(key))
                )
        > names.Count;
}
