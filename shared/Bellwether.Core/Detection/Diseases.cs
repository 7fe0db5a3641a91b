using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Detection;

/// <summary>The signals of a dataset that measure disease. A running total stands as its counts.</summary>
internal static class Diseases
{
    /// <summary>What <c>--target</c> takes for all of them.</summary>
    public const string All = "all";

    /// <summary>A signal that is itself called "all" keeps its name.</summary>
    public static bool AreMeantBy(string target, Snapshot snapshot) => target == All && snapshot.StepsOf(All) is [];

    public static IReadOnlyList<string> In(Snapshot snapshot) =>
        [
            .. from signal in snapshot.Catalog.WithoutTotals
            where signal.IsOutcome && snapshot.StepsOf(signal.Name).Count > 0
            select signal.Name,
        ];

    /// <summary>Those that are still reported: they could be forecast from where the dataset's newest ends.</summary>
    public static IReadOnlyList<string> CurrentIn(Snapshot snapshot)
    {
        var ends = (
            from signal in In(snapshot)
            let step = snapshot.StepsOf(signal)[0]
            select (
                Signal: signal,
                Step: step,
                Newest: snapshot.Published(signal, step).Values.Max(each => each.Newest)
            )
        ).ToList();
        return ends.Max(end => end.Newest) is { } newest
            ? [.. ends.Where(end => end.Newest >= OldestUsable(end.Step, newest)).Select(end => end.Signal)]
            : [];

        DateOnly OldestUsable(Step step, DateOnly newest) =>
            ForecastCalendar.Of(step, newest, snapshot.Dataset.WeekEnd).OldestUsable;
    }
}
