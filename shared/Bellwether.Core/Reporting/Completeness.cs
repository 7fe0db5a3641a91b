using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Reporting;

/// <summary>Warns where fewer reports than usual have come, so that a fall in cases may be none.</summary>
internal static class Completeness
{
    private const int UsualPeriods = 12;

    // Of the usual share. A smaller loss is within what counts move by anyway.
    private const double LeastShare = 0.8;

    /// <summary>The signal that holds the percentage of another's reports that were received.</summary>
    public static string SignalOf(string signal) => $"{signal}-reporting";

    /// <summary>Null where it is not known, or is as usual.</summary>
    public static string? Warning(Series? received, DateOnly date)
    {
        var usual = Sample.Median(
            Enumerable.Range(1, UsualPeriods).Select(back => received?.After(date, -back) ?? double.NaN)
        );
        return received?[date] is { } now && now < LeastShare * usual
            ? Language.Stored(
                $"Reporting has dropped: {Text.Percent(now / 100):share} of the reports for "
                    + $"{Language.English.Period(received.Step, date):period} have come, "
                    + $"where {Text.Percent(usual / 100):usual} is usual. A fall may be no more than that."
            )
            : null;
    }

    public static string? Warning(Snapshot snapshot, string signal, Step step, string location, DateOnly date) =>
        snapshot.StepsOf(SignalOf(signal)).Contains(step)
            ? Warning(snapshot.Published(SignalOf(signal), step).GetValueOrDefault(location), date)
            : null;
}
