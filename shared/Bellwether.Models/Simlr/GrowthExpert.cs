using Bellwether.Core.Numerics;

namespace Bellwether.Models.Simlr;

/// <summary>
/// A third expert, which the paper lacks: recent growth goes on, and each week keeps only a share of it.
/// </summary>
/// <param name="Weight">Its share of the forecast's logarithm, against the paper's mixture.</param>
/// <param name="Damping">The share of a week's growth that the next keeps.</param>
internal sealed record GrowthExpert(double Weight, double Damping)
{
    // Added to both sides of a ratio, so that a few cases show little growth.
    private const double Offset = 2;

    // A place with this many cases a week takes half its growth from all places together.
    private const double FewCases = 100;

    /// <summary>The growth of the last week, of the one before, and of the last three days on a week earlier.</summary>
    public static double OwnGrowth(IReadOnlyList<SirWeek> weeks, int week)
    {
        var (now, last, earlier) = (weeks[week], weeks[Math.Max(0, week - 1)], weeks[Math.Max(0, week - 2)]);
        return 0.45 * Growth(now.Cases, last.Cases)
            + 0.35 * Growth(last.Cases, earlier.Cases)
            + 0.2 * Growth(now.LateCases, last.LateCases);
    }

    public static double Growth(double now, double before) => Math.Log((now + Offset) / (before + Offset));

    /// <summary>The median of the regions' own growth in each week.</summary>
    public static Dictionary<DateOnly, double> SharedGrowth(IEnumerable<IReadOnlyList<SirWeek>> regions) =>
        regions
            .SelectMany(weeks => weeks.Select((week, index) => (week.End, Growth: OwnGrowth(weeks, index))))
            .GroupBy(week => week.End, week => week.Growth)
            .ToDictionary(week => week.Key, week => Sample.Median(week));

    public static double Blended(
        IReadOnlyList<SirWeek> weeks,
        int week,
        IReadOnlyDictionary<DateOnly, double> shared
    ) =>
        double.Lerp(
            shared[weeks[week].End],
            OwnGrowth(weeks, week),
            weeks[week].Cases / (weeks[week].Cases + FewCases)
        );

    /// <summary>y·exp(g·(φ + φ² + … + φ^h)) for each week h ahead.</summary>
    public double[] Run(double cases, double growth, int weeks) =>
        [.. Enumerable.Range(0, weeks).Select(_ => cases *= Math.Exp(growth *= Damping))];

    /// <summary>
    /// One path about <paramref name="centre"/>: surprises in growth fade as growth does, and counts vary by chance.
    /// </summary>
    public double[] Draw(IReadOnlyList<double> centre, double noise, Random random)
    {
        var path = new double[centre.Count];
        var (surprise, drift) = (0.0, 0.0);
        for (var week = 0; week < path.Length; week++)
        {
            surprise = Damping * surprise + noise * random.NextNormal();
            drift += surprise;
            var expected = (centre[week] + 0.5) * Math.Exp(drift);
            path[week] = Math.Max(0, expected - 0.5 + Math.Sqrt(2 * expected) * random.NextNormal());
        }

        return path;
    }
}
