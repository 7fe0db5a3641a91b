using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Planning;

/// <summary>The beds that a season's admissions fill.</summary>
internal static class BedNeeds
{
    /// <summary>
    /// Those occupied at the end of each period that is still to come; null unless admissions are known.
    /// </summary>
    public static SeasonCourse? Of(SeasonCourse season)
    {
        var (course, first) = (season.Course, season.Reported);
        if (
            course.Signal.Role is not (Role.Cases or Role.Admissions)
            || first == season.Dates.Length
            || OutcomeRatios.Of(course, Role.Admissions) is not { } admitted
        )
        {
            return null;
        }

        var weights = Occupancy.Of(course).Weights;
        return new(course, season.Dates[first..], [.. season.Draws.Select(Occupied)]);

        double[] Occupied(double[] events, int draw)
        {
            var beds = new double[events.Length - first];
            for (var period = first; period < events.Length; period++)
            {
                // What came before the window is taken to have been like its first period.
                for (var back = 0; back < weights.Length; back++)
                {
                    beds[period - first] +=
                        admitted[SeasonCourse.PathOf(draw)] * weights[back] * events[Math.Max(0, period - back)];
                }
            }

            return beds;
        }
    }

    public static SeasonBeds Counted(SeasonCourse beds, Snapshot snapshot)
    {
        var (peaks, capacity) = (beds.Peaks(), Occupancy.CapacityOf(snapshot, beds.Course.Location));
        return new(
            Estimate.Of(peaks.Select(peak => peak.Size)),
            beds.Dates[(int)Sample.Median(peaks.Select(peak => (double)peak.Period))],
            capacity,
            capacity is null ? null : peaks.Count(peak => peak.Size > capacity) / (double)peaks.Length,
            [.. beds.Dates.Select((date, period) => new DatedEstimate(date, Estimate.Of(beds.In(period))))]
        );
    }
}
