namespace Bellwether.Core.Calendar;

/// <summary>
/// The dates of one forecast. Weekly, as the hubs count, with weeks that end on Saturday:
/// <code>
///   Sat 3 Jan      Wed 7 Jan    Sat 10 Jan       Sat 17 Jan   Sat 24 Jan   Sat 31 Jan
///   newest datum   as-of date   reference date
///   horizon -1                  horizon 0        horizon 1    horizon 2    horizon 3
/// </code>
/// Months count in the same way, from the first month's end after the as-of date.
/// Daily, the reference date is the as-of date and horizons count days after it, from 1.
/// </summary>
internal sealed record ForecastCalendar(Step Step, DateOnly AsOf, DateOnly ReferenceDate, IReadOnlyList<int> Horizons)
{
    /// <summary>The last horizon by week and by month, unless another is asked for.</summary>
    public const int UsualLastHorizon = 3;

    /// <summary>The most weeks or months by which the newest datum may precede the reference date.</summary>
    public const int MaxPeriodsBehind = 3;

    /// <summary>The oldest newest datum, in days before the as-of date, that a daily forecast starts from.</summary>
    public const int MaxDaysBehind = 14;

    public static ForecastCalendar Of(Step step, DateOnly asOf, DayOfWeek weekEnd, int lastHorizon = UsualLastHorizon)
    {
        if (step == Step.Day)
        {
            return new(step, asOf, asOf, [.. Enumerable.Range(1, lastHorizon)]);
        }

        var referenceDate = step.EndOf(asOf.AddDays(1), weekEnd);
        return new(step, asOf, referenceDate, [.. Enumerable.Range(0, lastHorizon + 1)]);
    }

    /// <summary>The last day on which a forecast has this reference date.</summary>
    public static DateOnly LastAsOf(Step step, DateOnly referenceDate) =>
        step == Step.Day ? referenceDate : referenceDate.AddDays(-1);

    /// <summary>How many weeks or months a model must reach, so that late data still get to the last horizon.</summary>
    public static int StepsNeeded(int? lastHorizon) => (lastHorizon ?? UsualLastHorizon) + MaxPeriodsBehind;

    public static void CheckHorizon(Step step, int? lastHorizon)
    {
        var (least, most) = (step == Step.Day ? 1 : 0, step.Rules().FurthestHorizon);
        if (lastHorizon < least || lastHorizon > most)
        {
            throw BellwetherException.WrongCall(
                "horizon",
                $"By {step.Name()}, the horizon must be from {least} to {most}, not {lastHorizon}."
            );
        }
    }

    public DateOnly LastDate => DateOf(Horizons[^1]);

    /// <summary>A location whose data end before this date is withheld.</summary>
    public DateOnly OldestUsable => Step.Add(ReferenceDate, Step == Step.Day ? -MaxDaysBehind : -MaxPeriodsBehind);

    public DateOnly DateOf(int horizon) => Step.Add(ReferenceDate, horizon);

    /// <summary>
    /// How many steps a model must take from <paramref name="newest"/> to reach a horizon. A late week lengthens it.
    /// </summary>
    public int StepsTo(int horizon, DateOnly newest) => Step.Between(newest, DateOf(horizon));

    /// <summary>How many steps reach the last horizon.</summary>
    public int StepsToLast(DateOnly newest) => StepsTo(Horizons[^1], newest);

    /// <summary>Picks the horizons out of a path that starts one step after <paramref name="newest"/>.</summary>
    public List<T> AtHorizons<T>(IReadOnlyList<T> path, DateOnly newest) =>
        [.. Horizons.Select(horizon => path[StepsTo(horizon, newest) - 1])];
}
