namespace Bellwether.Core.Calendar;

/// <summary>A holiday on a fixed date. Holidays change both how people mix and whether they seek care.</summary>
internal sealed record Holiday(string Name, int Month, int Day)
{
    /// <summary>A Gaussian bump a week wide, centred some weeks after the holiday that is nearest to a date.</summary>
    public double Bump(DateOnly date, double weeksAfter)
    {
        var thisYear = new DateOnly(date.Year, Month, Day);
        var nearest = thisYear.AddYears((int)Math.Round(date.DaysSince(thisYear) / Dates.DaysInYear));
        var weeks = date.DaysSince(nearest) / 7.0;
        return Math.Exp(-0.5 * Math.Pow(weeks - weeksAfter, 2));
    }
}
