using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Inputs;

internal static class CalendarCovariates
{
    /// <summary>1 on Sundays. Its seven lags give each day of the week a weight of its own.</summary>
    public const string Weekday = "weekday";

    public const int WeeksInYear = 52;

    /// <summary>A sine and a cosine together fit a wave of any phase, so no season is assumed.</summary>
    public static IReadOnlyDictionary<string, Func<DateOnly, double>> Waves { get; } =
        new Dictionary<string, Func<DateOnly, double>>
        {
            ["season-sine"] = date => Math.Sin(Angle(date)),
            ["season-cosine"] = date => Math.Cos(Angle(date)),
            ["half-year-sine"] = date => Math.Sin(2 * Angle(date)),
            ["half-year-cosine"] = date => Math.Cos(2 * Angle(date)),
        };

    public static Func<DateOnly, double> ValuesOf(Covariate covariate) =>
        covariate switch
        {
            { Holiday: { } term } => date => term.Holiday.Bump(date, term.WeeksAfter),
            { ByWeekOfYear: { } weeks } => date => weeks[WeekOfYear(date)],
            { Name: Weekday } => date => date.DayOfWeek == DayOfWeek.Sunday ? 1 : 0,
            _ => Waves[covariate.Name],
        };

    /// <summary>From 0 to 51; the last has the year's odd days.</summary>
    public static int WeekOfYear(DateOnly date) => Math.Min(WeeksInYear - 1, (date.DayOfYear - 1) / 7);

    public static double Angle(DateOnly date) => Math.Tau * date.DayOfYear / 365.25;
}
