using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.DeepCovid;

/// <summary>
/// Brings a signal to a location that lacks it. Upward, counts are summed and rates averaged by population; downward,
/// counts are split and rates copied.
/// </summary>
internal static class Geography
{
    private static readonly string[] RegionPrefixes = ["hhs", "HHS", "hhs-", "Region "];
    private static readonly string[] HhsRegions =
    [
        "CT ME MA NH RI VT",
        "NJ NY PR",
        "DE DC MD PA VA WV",
        "AL FL GA KY MS NC SC TN",
        "IL IN MI MN OH WI",
        "AR LA NM OK TX",
        "IA KS MO NE",
        "CO MT ND SD UT WY",
        "AZ CA HI NV",
        "AK ID OR WA",
    ];

    /// <summary>
    /// The location's own series; else from its counties, its HHS region (<c>hhs1</c> or <c>Region 1</c>) or, for the
    /// nation, its states.
    /// </summary>
    public static Series? SeriesFor(
        Snapshot snapshot,
        IReadOnlyDictionary<string, Series> all,
        string location,
        bool isCount
    )
    {
        if (all.GetValueOrDefault(location) is { Newest: not null } own)
        {
            return own;
        }

        if (location == UsStates.Nation)
        {
            return Combine(
                UsStates.All.Skip(1).Select(state => (state.Code, SeriesFor(snapshot, all, state.Code, isCount)))
            );
        }

        var region = UsStates.WithCode(location) is { } known
            ? Array.FindIndex(HhsRegions, states => states.Contains(known.Postal))
            : -1;
        var regional = RegionPrefixes
            .Select(prefix => all.GetValueOrDefault($"{prefix}{region + 1}"))
            .FirstOrDefault(series => series is not null);
        var share =
            isCount && region >= 0
                ? People(location) / HhsRegions[region].Split(' ').Sum(postal => People(UsStates.CodeOf(postal)!))
                : 1;
        return Combine(
            all.Where(pair => Fips.StateOf(pair.Key) == location).Select(pair => (pair.Key, (Series?)pair.Value))
        ) ?? (region >= 0 ? regional?.Map((_, value) => share * value) : null);

        double People(string code) => snapshot.PlaceOf(code).Population ?? 1;

        // A part that misses a date is taken to be like the others, for its size.
        Series? Combine(IEnumerable<(string Code, Series? Series)> candidates)
        {
            var parts = candidates
                .Where(part => part.Series?.Newest is not null)
                .Select(part => (People: People(part.Code), Series: part.Series!))
                .ToList();
            var everyone = parts.Sum(part => part.People);
            return parts.Count == 0
                ? null
                : Series.Build(
                    parts.Min(part => part.Series.Start),
                    parts.Max(part => part.Series.End),
                    parts[0].Series.Step,
                    date =>
                    {
                        var reporting = parts.Where(part => !double.IsNaN(part.Series[date])).ToList();
                        return reporting.Sum(part => part.Series[date] * (isCount ? everyone : part.People))
                            / reporting.Sum(part => part.People);
                    }
                );
        }
    }

    /// <summary>A weekly series by day: a rate is repeated, and a count shared among its seven days.</summary>
    public static Series ByDay(Series weekly, bool isCount) =>
        Series.Build(weekly.Start.AddDays(-6), weekly.End, Step.Day, day =>
            weekly[day.EndOfWeek(weekly.End.DayOfWeek)] / (isCount ? 7 : 1)
        );
}
