using Bellwether.Core.Calendar;

namespace Bellwether.Models.Seasonal;

/// <summary>
/// One part of a series: its standard deviation on the log scale, and the weeks over which it changes.
/// </summary>
internal sealed record Component(double Size, double Weeks);

/// <summary>How alike two logarithms of one series are, by the time between them. The parts add up.</summary>
/// <param name="Drift">A slow wander of the level.</param>
/// <param name="Waves">Smooth rises and falls, which carry a trend on for a while.</param>
/// <param name="Bursts">Clusters and slips in reporting, which soon fade.</param>
/// <param name="Year">The broad shape of a year.</param>
/// <param name="Holidays">What comes back in the very same weeks.</param>
/// <param name="Years">How long it takes for those two to change.</param>
/// <param name="Noise">The standard deviation of what one period has alone.</param>
internal sealed record Covariance(
    Component Drift,
    Component Waves,
    Component Bursts,
    Component Year,
    Component Holidays,
    double Years,
    double Noise
)
{
    private const double WeeksInYear = Dates.DaysInYear / 7;

    // The series' own mean is all but unknown.
    private const double VarianceOfMean = 4;

    /// <summary>The covariances of values 0, 1, 2 and so on periods apart.</summary>
    /// <param name="repeats">False where no year is to be like another.</param>
    public double[] AtLags(Step step, int count, bool repeats)
    {
        var weeksInPeriod = WeeksInYear / step.Rules().PerYear;
        return [.. Enumerable.Range(0, count).Select(lag => At(lag * weeksInPeriod, repeats))];
    }

    private double At(double weeks, bool repeats)
    {
        // The straight line between two times of year, on a circle that is a year around.
        var apart = repeats ? WeeksInYear / Math.PI * Math.Sin(Math.PI * weeks / WeeksInYear) : weeks;
        var yearly = (Bell(Year) + Bell(Holidays)) * Math.Exp(-weeks / WeeksInYear / Years);
        var noise = weeks == 0 ? Noise * Noise : 0;
        return VarianceOfMean + Fading(Drift) + Smooth(Waves) + Fading(Bursts) + yearly + noise;

        double Bell(Component part) => part.Size * part.Size * Math.Exp(-0.5 * Math.Pow(apart / part.Weeks, 2));

        double Fading(Component part) => part.Size * part.Size * Math.Exp(-weeks / part.Weeks);

        // Matérn 3/2: (1 + r)·exp(−r).
        double Smooth(Component part)
        {
            var r = Math.Sqrt(3) * weeks / part.Weeks;
            return part.Size * part.Size * (1 + r) * Math.Exp(-r);
        }
    }
}
