namespace Bellwether.Models.Seir.Inputs;

internal static class CalendarCovariates
{
    /// <summary>1 on Sundays. Its seven lags give each day of the week a weight of its own.</summary>
    public const string Weekday = "weekday";

    public static IReadOnlyDictionary<string, Func<DateOnly, double>> All { get; } =
        new Dictionary<string, Func<DateOnly, double>>
        {
            [Weekday] = date => date.DayOfWeek == DayOfWeek.Sunday ? 1 : 0,
            ["season-sine"] = date => Math.Sin(Season.Angle(date)),
            ["season-cosine"] = date => Math.Cos(Season.Angle(date)),
            ["half-year-sine"] = date => Math.Sin(2 * Season.Angle(date)),
            ["half-year-cosine"] = date => Math.Cos(2 * Season.Angle(date)),
            ["before-christmas"] = date => Season.Bump(date, -1.5),
            ["after-christmas"] = date => Season.Bump(date, 1),
        };
}
