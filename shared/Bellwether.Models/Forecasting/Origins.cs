using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Models.Forecasting;

/// <summary>A past day that can be forecast from again.</summary>
/// <param name="Source">
/// The day whose values it has. It is later than <paramref name="Date"/> where no release of that time survives.
/// </param>
internal sealed record Origin(Snapshot Today, DateOnly Date, DateOnly Source)
{
    public bool IsRevised => Source > Date;

    /// <inheritdoc cref="Snapshot.Identity"/>
    public string Identity { get; } = $"{Date.Iso()} {Today.EarlierOnce(Source).Identity}";

    /// <summary>It is made anew each time, so that a long replay does not hold every snapshot.</summary>
    public Snapshot Open() => IsRevised ? Today.EarlierOnce(Source).BackdatedOnce(Date) : Today.EarlierOnce(Date);
}

internal static class Origins
{
    /// <summary>With fewer values, no model can start.</summary>
    public const int FewestValues = 3;

    /// <summary>
    /// Those of some days on which the target had data to forecast from, oldest first. A day from before its releases
    /// began is cut from the next release, as one spreadsheet's whole history is.
    /// </summary>
    public static List<Origin> Of(Snapshot today, string target, Step step, IEnumerable<DateOnly> dates)
    {
        var first = today.Published(target, step).Values.Min(series => (DateOnly?)series.Start);
        List<Origin> origins = [];
        var source = today.AsOf;
        foreach (var date in dates.Where(date => date >= first).OrderDescending())
        {
            Origin[] choices = [new(today, date, date), new(today, date, source)];
            if (choices.FirstOrDefault(origin => CanStart(origin.Open())) is { } usable)
            {
                origins.Insert(0, usable);
                source = usable.Source;
            }
        }

        return origins;

        bool CanStart(Snapshot then)
        {
            var oldest = ForecastCalendar.Of(step, then.AsOf, then.Dataset.WeekEnd).OldestUsable;
            return then.Published(target, step)
                .Values.Any(series => series.Newest >= oldest && series.Count >= FewestValues);
        }
    }
}
