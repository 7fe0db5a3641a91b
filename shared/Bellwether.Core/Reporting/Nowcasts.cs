using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Reporting;

internal static class Nowcasts
{
    /// <summary>
    /// A location's periods that are still expected to move, oldest first; null if no past release shows how.
    /// </summary>
    public static IReadOnlyList<Nowcast>? NowcastsOf(this Snapshot snapshot, string signal, Step step, string location)
    {
        var reported = snapshot.Reviewed(signal, step)[location];
        if (LateReports.Of(snapshot, snapshot.Observe(signal, step)[location]) is not { AreExpected: true } late)
        {
            return ReportingCorrection.Learnt(snapshot, signal, step)?.Nowcasts(location, reported);
        }

        var completed = snapshot.Clean(signal, step)[location].Series;
        return
        [
            .. from point in reported.Known
            where point.Date >= late.FirstIncomplete && double.IsFinite(completed[point.Date])
            select new Nowcast(point.Date, point.Value, Text.Significant(completed[point.Date], 6)),
        ];
    }
}
