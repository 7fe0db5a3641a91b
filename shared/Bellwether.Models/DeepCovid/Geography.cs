using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.DeepCovid;

/// <summary>
/// Brings a signal to a location that lacks it. Upward, counts are summed and rates averaged by population; downward,
/// counts are split and rates copied.
/// </summary>
internal static class Geography
{
    /// <summary>The location's own series; else from its parts; else from the region that it lies in.</summary>
    public static Series? SeriesFor(
        Snapshot snapshot,
        IReadOnlyDictionary<string, Series> all,
        string location,
        bool isCount
    )
    {
        return Of(location, depth: 0);

        Series? Of(string code, int depth)
        {
            if (all.GetValueOrDefault(code) is { Newest: not null } own)
            {
                return own;
            }

            // A nation may be made of states, and those of counties.
            const int Deepest = 2;
            var listed = snapshot.Profile.Places.Listed.Select(place => place.Code);
            var parts = listed
                .Union(all.Keys)
                .Where(other => depth < Deepest && snapshot.PlaceOf(other).Parent == code);
            return Combine(parts.Select(part => (PeopleIn(part), Of(part, depth + 1))), isCount) ?? FromRegion(code);
        }

        Series? FromRegion(string code)
        {
            if (snapshot.Profile.Places.Regions.FirstOrDefault(each => each.Members.Contains(code)) is not { } region)
            {
                return null;
            }

            var share = isCount ? PeopleIn(code) / region.Members.Sum(PeopleIn) : 1;
            var regional = region.Codes.Select(each => all.GetValueOrDefault(each)).OfType<Series>().FirstOrDefault();
            return regional?.Map((_, value) => share * value);
        }

        double PeopleIn(string code) => snapshot.PlaceOf(code).Population ?? 1;
    }

    /// <summary>A weekly series by day: a rate is repeated, and a count shared among its seven days.</summary>
    public static Series ByDay(Series weekly, bool isCount) =>
        Series.Build(weekly.Start.AddDays(-6), weekly.End, Step.Day, day =>
            weekly[day.EndOfWeek(weekly.End.DayOfWeek)] / (isCount ? 7 : 1)
        );

    // A part that misses a date is taken to be like the others, for its size.
    private static Series? Combine(IEnumerable<(double People, Series? Series)> candidates, bool isCount)
    {
        var parts = candidates
            .Where(part => part.Series?.Newest is not null)
            .Select(part => (part.People, Series: part.Series!))
            .ToList();
        var everyone = parts.Sum(part => part.People);
        return parts.Count == 0
            ? null
            : Series.Build(
                parts.Min(part => part.Series.Start),
                parts.Max(part => part.Series.End),
                parts[0].Series.Step,
                ValueOn
            );

        double ValueOn(DateOnly date)
        {
            var reporting = parts.Where(part => !double.IsNaN(part.Series[date])).ToList();
            return reporting.Sum(part => part.Series[date] * (isCount ? everyone : part.People))
                / reporting.Sum(part => part.People);
        }
    }
}
