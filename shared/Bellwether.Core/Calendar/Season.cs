namespace Bellwether.Core.Calendar;

/// <summary>The year of a disease, counted from its quietest time and not from January.</summary>
/// <param name="Start">The first day of any one season.</param>
internal sealed record Season(DateOnly Start)
{
    /// <summary>Counts the seasons, so that two dates have one number if they lie in one season.</summary>
    public int NumberOf(DateOnly date) => (int)Math.Floor(YearsTo(date));

    /// <summary>How much of its season has passed by a date, from 0 to 1.</summary>
    public double PhaseOf(DateOnly date) => YearsTo(date) - NumberOf(date);

    /// <summary>
    /// The season whose middle is the top of the yearly cosine that best fits some values. It is measured from their
    /// first date, so moving all the dates moves the season with them.
    /// </summary>
    public static Season FittedTo(IReadOnlyList<(DateOnly Date, double Value)> values)
    {
        var fromFirst = new Season(values.Min(point => point.Date));
        var mean = values.Average(point => point.Value);
        var sine = values.Sum(point => (point.Value - mean) * Math.Sin(Math.Tau * fromFirst.PhaseOf(point.Date)));
        var cosine = values.Sum(point => (point.Value - mean) * Math.Cos(Math.Tau * fromFirst.PhaseOf(point.Date)));
        var yearsToTop = Math.Atan2(sine, cosine) / Math.Tau;
        return new(fromFirst.Start.AddDays((int)Math.Round((yearsToTop - 0.5) * Dates.DaysInYear)));
    }

    private double YearsTo(DateOnly date) => date.DaysSince(Start) / Dates.DaysInYear;
}
