using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir.Inputs;

/// <summary>What a location's weekly counts say besides the epidemic's size.</summary>
internal static class WeeklyReports
{
    // The next season's strains escape much of this one's immunity, whatever the disease's own waning.
    private const double LongestImmuneDays = 180;
    private const double MostImmune = 0.15;

    /// <summary>
    /// The immune at each week's end: past reports over the assumed reports per infection, each waning since its week.
    /// The sum x enters as m·(1 − exp(−x/m)), so that a wrong assumption cannot make more than m immune.
    /// </summary>
    public static Series Immune(Series weeks, SeirDesign design, double population)
    {
        var kept = Math.Exp(-7 * Math.Max(design.Typical(Rate.Waning), 1 / LongestImmuneDays));
        var most = MostImmune * population;
        var infected = 0.0;
        return weeks.Map(
            (_, reports) =>
            {
                // Across a gap in the reports it is held, since nothing says that infections stopped.
                infected = (kept * infected + (Math.Max(0, reports) / design.ReportedShare ?? 0)).Or(infected);
                return most * (1 - Math.Exp(-infected / most));
            }
        );
    }

    /// <summary>n / (n + k), where n is the mean of the last three weeks plus one.</summary>
    public static double Trust(Series weeks, DateOnly week, double noisyCount)
    {
        var size = 1 + Math.Max(0, Sample.Mean([weeks[week], weeks.After(week, -1), weeks.After(week, -2)]).Or(0));
        return size / (size + noisyCount);
    }
}
