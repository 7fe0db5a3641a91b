using System.Text.RegularExpressions;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;

namespace Bellwether.Formats.Reading;

/// <summary>Finds the location in a user's table that is the total of all the others, whatever the country.</summary>
internal static partial class TotalFinder
{
    private const int FewestParts = 2;
    private const int FewestDates = 4;
    private const double LeastShareOfDates = 0.8;

    /// <summary>Null if there is none, or if the codes themselves say what is a part of what.</summary>
    public static string? In(SeriesRelease release, PlaceScheme scheme)
    {
        var locations = release.Series.Keys;
        if (
            release.Series.Count <= FewestParts
            || locations.Any(code => release.Series.ContainsKey(scheme.Describe(code).Parent ?? ""))
        )
        {
            return null;
        }

        if (locations.Where(IsNamedAsOne).ToList() is [var named])
        {
            return named;
        }

        var country = locations.Where(Countries.Has).Take(2).ToList() is [var only] ? only : null;
        if (SignalGuesser.NamesRatio(release.Signal))
        {
            return country is not null && Holds(release, country, IsWithinRange) ? country : null;
        }

        // A country's own count may include people whose region is not known.
        var largest = locations.MaxBy(code => Sample.Mean(release.Series[code].Values).Or(0))!;
        var tolerance = largest == country ? 0.2 : 0.01;
        return Holds(release, largest, (total, parts) => Math.Abs(total - parts.Sum()) <= tolerance * total)
            ? largest
            : null;
    }

    public static bool IsNamedAsOne(string place) => TotalWord.IsMatch(place);

    [GeneratedRegex(
        @"^((grand )?total\w*|all( .*)?|national\w*|nationwide|nacional|overall|(ins)?gesamt"
            + @"|bundesweit|tod[oa]s|tous|ensemble|totaal|全国)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord { get; }

    private static bool IsWithinRange(double total, List<double> parts) => total >= parts.Min() && total <= parts.Max();

    private static bool Holds(SeriesRelease release, string total, Func<double, List<double>, bool> relation)
    {
        const int DatesTried = 30;
        var others = release.Series.Where(pair => pair.Key != total).Select(pair => pair.Value).ToList();
        var outcomes = (
            from point in release.Series[total].Known.Where(point => point.Value > 0).TakeLast(DatesTried)
            let parts = others.Select(series => series[point.Date]).Where(value => value > 0).ToList()
            where parts.Count >= FewestParts
            select relation(point.Value, parts)
        ).ToList();
        return outcomes.Count >= FewestDates && outcomes.Count(holds => holds) >= LeastShareOfDates * outcomes.Count;
    }
}
