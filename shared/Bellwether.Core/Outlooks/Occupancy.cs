using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Outlooks;

/// <summary>
/// Occupied beds on a day are Σ admissions d days before × the chance that a stay lasts more than d days.
/// </summary>
internal sealed class Occupancy
{
    /// <summary>For a disease whose own is not known: the mean for several respiratory viruses.</summary>
    public const double UsualStayDays = 6.3;

    // Of a stay's logarithm.
    private const double Deviation = 0.905;

    private static readonly SnapshotCache<(double Days, Step), double[]> KnownWeights = new();

    private readonly double[] _stillIn;

    public Occupancy(double stayDays)
    {
        var median = Math.Log(stayDays) - Deviation * Deviation / 2;
        var stillIn = Enumerable
            .Range(0, (int)(10 * stayDays))
            .Select(day => 1 - LogNormal.CDF(median, Deviation, day + 0.5))
            .ToList();

        // The chances of a stay in whole days add up to its mean.
        var scale = stayDays / stillIn.Sum();
        _stillIn = [.. stillIn.Select(chance => scale * chance)];
    }

    /// <summary>The mean stay of a course's patients, and its <see cref="Weights"/>.</summary>
    public static (double StayDays, double[] Weights) Of(Course course)
    {
        var stay = course.Snapshot.Profile.Knowledge.StayOf(course.Signal) ?? UsualStayDays;
        return (
            stay,
            KnownWeights.Get(course.Snapshot, (stay, course.Step), () => new Occupancy(stay).Weights(course.Step))
        );
    }

    /// <summary>The beds that a location has; null if no table says.</summary>
    public static double? CapacityOf(Snapshot snapshot, string location) =>
        snapshot.Statics.GetValueOrDefault("capacity")?.TryGetValue(location, out var beds) == true ? beds : null;

    /// <summary>
    /// The beds that each admission of a period fills at its end; then that of the period before, and so on.
    /// </summary>
    public double[] Weights(Step step) =>
        [.. _stillIn.Chunk(step.Rules().UsualDays).Select(days => days.Sum() / step.Rules().UsualDays)];
}
