namespace Bellwether.Core.Calendar;

/// <summary>The spacing of a series, finest first. Each value is dated on the last day of its period.</summary>
internal enum Step
{
    Day,
    Week,
    Month,
}

/// <summary>All that differs between steps. A new step is a member of the enum and a class here.</summary>
internal abstract class StepRules
{
    public static IReadOnlyList<StepRules> All { get; } = [new DayRules(), new WeekRules(), new MonthRules()];

    /// <summary>A period's usual length. It also stands for the step in a stored release.</summary>
    public abstract int UsualDays { get; }

    public abstract double PerYear { get; }

    /// <summary>The most that <c>--horizon</c> may be.</summary>
    public abstract int FurthestHorizon { get; }

    /// <summary>The longest gap, in periods, that cleaning fills.</summary>
    public abstract int LongestGapFilled { get; }

    /// <summary>The age at which the newest datum is stale, until the releases show a rhythm of their own.</summary>
    public abstract int UsualStaleDays { get; }

    /// <summary>How late a release may be without counting as missed.</summary>
    public abstract int GraceDays { get; }

    /// <summary>The same day of the period that is <paramref name="count"/> periods later.</summary>
    public virtual DateOnly Add(DateOnly date, int count) => date.AddDays(count * UsualDays);

    /// <summary>The number of periods from one period's end to another's.</summary>
    public virtual int Between(DateOnly from, DateOnly to) => to.DaysSince(from) / UsualDays;

    /// <summary>The last day of the period that holds a date.</summary>
    public abstract DateOnly EndOf(DateOnly date, DayOfWeek weekEnd);

    private sealed class DayRules : StepRules
    {
        public override int UsualDays => 1;
        public override double PerYear => Dates.DaysInYear;
        public override int FurthestHorizon => 90;
        public override int LongestGapFilled => 14;
        public override int UsualStaleDays => 4;
        public override int GraceDays => 2;

        public override int Between(DateOnly from, DateOnly to) => to.DaysSince(from);

        public override DateOnly EndOf(DateOnly date, DayOfWeek weekEnd) => date;
    }

    private sealed class WeekRules : StepRules
    {
        public override int UsualDays => 7;
        public override double PerYear => Dates.DaysInYear / 7;
        public override int FurthestHorizon => 8;
        public override int LongestGapFilled => 2;

        // A week is commonly published four days after it ends, so the next is overdue on day eleven.
        public override int UsualStaleDays => 11;
        public override int GraceDays => 0;

        public override int Between(DateOnly from, DateOnly to) => to.DaysSince(from) / 7;

        public override DateOnly EndOf(DateOnly date, DayOfWeek weekEnd) => date.EndOfWeek(weekEnd);
    }

    private sealed class MonthRules : StepRules
    {
        public override int UsualDays => 30;
        public override double PerYear => 12;
        public override int FurthestHorizon => 6;
        public override int LongestGapFilled => 1;

        // A month may take all of the next to be published.
        public override int UsualStaleDays => 63;
        public override int GraceDays => 3;

        public override DateOnly Add(DateOnly date, int count) =>
            date == date.EndOfMonth() ? date.AddMonths(count).EndOfMonth() : date.AddMonths(count);

        public override int Between(DateOnly from, DateOnly to) => 12 * (to.Year - from.Year) + to.Month - from.Month;

        public override DateOnly EndOf(DateOnly date, DayOfWeek weekEnd) => date.EndOfMonth();
    }
}

internal static class Steps
{
    private static readonly StepRules[] RulesByStep = [.. StepRules.All];

    public static StepRules Rules(this Step step) => RulesByStep[(int)step];

    /// <inheritdoc cref="StepRules.Add"/>
    public static DateOnly Add(this Step step, DateOnly date, int count) => step.Rules().Add(date, count);

    /// <inheritdoc cref="StepRules.Between"/>
    public static int Between(this Step step, DateOnly from, DateOnly to) => step.Rules().Between(from, to);

    /// <inheritdoc cref="StepRules.EndOf"/>
    public static DateOnly EndOf(this Step step, DateOnly date, DayOfWeek weekEnd) => step.Rules().EndOf(date, weekEnd);

    /// <summary>The period that is nearest to the same time of year, some years before.</summary>
    public static DateOnly YearsBefore(this Step step, DateOnly date, int years) =>
        step.Add(date, -(int)Math.Round(years * step.Rules().PerYear));

    /// <summary>Days make up any period. Weeks do not make up months, since some weeks lie in two.</summary>
    public static bool CanBeMadeFrom(this Step step, Step finer) => finer == step || finer == Step.Day;
}
