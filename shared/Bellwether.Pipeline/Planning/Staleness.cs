using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Planning;

internal static class Staleness
{
    /// <summary>A warning if newer data than a plan's are overdue today, and otherwise none.</summary>
    public static string[] Warnings(Snapshot today, string target, Step step, DateOnly? newest, Language language) =>
        newest is { } date && today.IsStale(target, step, date)
            ?
            [
                language.Say(
                    $"Stale: this forecast starts from data to {date:newest}, "
                        + $"which are {language.Days(today.AsOf.DaysSince(date)):age} old."
                ),
            ]
            : [];
}
