using Bellwether.Core.Calendar;

namespace Bellwether.Models;

/// <summary>Where a date lies in the respiratory year.</summary>
internal static class Season
{
    /// <summary>The year in which a date's season began. Seasons turn on 1 August.</summary>
    public static int Of(DateOnly date) => date.Month >= 8 ? date.Year : date.Year - 1;

    public static double WeeksFromChristmas(DateOnly date) => date.DaysSince(new(Of(date), 12, 25)) / 7.0;

    public static double Angle(DateOnly date) => Math.Tau * date.DayOfYear / 365.25;

    /// <summary>
    /// A Gaussian bump a week wide, centred some weeks from Christmas. Holidays change both mixing and the seeking of
    /// care.
    /// </summary>
    public static double Bump(DateOnly date, double weeks) =>
        Math.Exp(-0.5 * Math.Pow(WeeksFromChristmas(date) - weeks, 2));
}
