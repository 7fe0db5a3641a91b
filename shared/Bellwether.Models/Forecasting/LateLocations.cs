using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;

namespace Bellwether.Models.Forecasting;

/// <summary>A location is late if its data are too old to forecast from alone, while those of others are not.</summary>
internal static class LateLocations
{
    /// <summary>The oldest newest datum that a late location is forecast from.</summary>
    public static DateOnly OldestUsable(Snapshot snapshot, string target, ForecastCalendar calendar)
    {
        var newest = snapshot.Clean(target, calendar.Step).Values.Max(cleaned => cleaned.Series.Newest);
        var mostBehind = calendar.Step switch
        {
            Step.Day => 21,
            Step.Week => 8,
            _ => 6,
        };
        return newest >= calendar.OldestUsable
            ? new[] { calendar.OldestUsable, calendar.Step.Add(newest.Value, -mostBehind) }.Min()
            : calendar.OldestUsable;
    }

    public static bool IsLate(this ForecastTask task, string location) =>
        task.Snapshot.Clean(task.Target, task.Calendar.Step)[location].Series.Newest < task.Calendar.OldestUsable;
}
