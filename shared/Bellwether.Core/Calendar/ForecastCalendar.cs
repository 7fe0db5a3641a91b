namespace Bellwether.Core.Calendar;

/// <summary>
/// The dates of one forecast. Weekly, as the hubs count, with weeks that end on Saturday:
/// <code>
///   Sat 3 Jan      Wed 7 Jan    Sat 10 Jan       Sat 17 Jan   Sat 24 Jan   Sat 31 Jan
///   newest datum   as-of date   reference date
///   horizon -1                  horizon 0        horizon 1    horizon 2    horizon 3
/// </code>
/// Daily, the reference date is the as-of date and horizons count days after it, from 1.
/// </summary>
internal sealed record ForecastCalendar(Step Step, DateOnly AsOf, DateOnly ReferenceDate, IReadOnlyList<int> Horizons)
{
    /// <summary>
    /// The furthest a weekly model reaches from its newest datum: horizon 3 with data three weeks before the reference
    /// date.
    /// </summary>
    public const int MaxWeeksAhead = 6;

    /// <summary>The oldest newest datum, in days before the as-of date, that a daily forecast starts from.</summary>
    public const int MaxDaysBehind = 14;

    public static ForecastCalendar Weekly(DateOnly asOf, DayOfWeek weekEnd) =>
        new(Step.Week, asOf, asOf.AddDays(1).EndOfWeek(weekEnd), [0, 1, 2, 3]);

    public static ForecastCalendar Daily(DateOnly asOf, int days) =>
        new(Step.Day, asOf, asOf, [.. Enumerable.Range(1, days)]);

    public static ForecastCalendar Of(Step step, DateOnly asOf, DayOfWeek weekEnd, int days) =>
        step == Step.Week ? Weekly(asOf, weekEnd) : Daily(asOf, days);

    public DateOnly LastDate => DateOf(Horizons[^1]);

    /// <summary>A location whose data end before this date is withheld.</summary>
    public DateOnly OldestUsable =>
        Step == Step.Week ? LastDate.AddDays(-7 * MaxWeeksAhead) : AsOf.AddDays(-MaxDaysBehind);

    public DateOnly DateOf(int horizon) => ReferenceDate.AddDays(horizon * Step.Days());

    /// <summary>
    /// How many steps a model must take from <paramref name="newest"/> to reach a horizon. A late week lengthens it.
    /// </summary>
    public int StepsTo(int horizon, DateOnly newest) => DateOf(horizon).DaysSince(newest) / Step.Days();

    /// <summary>How many steps reach the last horizon.</summary>
    public int StepsToLast(DateOnly newest) => StepsTo(Horizons[^1], newest);

    /// <summary>Picks the horizons out of a path that starts one step after <paramref name="newest"/>.</summary>
    public List<T> AtHorizons<T>(IReadOnlyList<T> path, DateOnly newest) =>
        [.. Horizons.Select(horizon => path[StepsTo(horizon, newest) - 1])];

    /// <summary>
    /// Whether a release has been missed. A week is published four days after it ends, so the next is overdue on day
    /// eleven.
    /// </summary>
    public bool IsStale(DateOnly newest) => AsOf.DaysSince(newest) >= (Step == Step.Week ? 11 : 4);
}
