using Bellwether.Core.Numerics;

namespace Bellwether.Core.Nowcasting;

/// <param name="Noise">What the variance of <paramref name="Seen"/> is in proportion to.</param>
internal readonly record struct GroupedRatio<T>(T Group, double Seen, double Expected, double Weight, double Noise);

/// <summary>
/// Each group's ratio of seen to expected, drawn toward 1 by empirical Bayes: it keeps the share B/(B + s²) of its
/// departure, where s² is its own sampling variance and B the variance between groups. So a group that always does the
/// same is believed, and an erratic one is not.
/// </summary>
internal static class GroupFactors
{
    // The groups' common noise counts for so many of a group's own samples.
    private const double CommonSamples = 2;

    public static Dictionary<T, double> Of<T>(IEnumerable<GroupedRatio<T>> samples)
        where T : notnull
    {
        var groups = samples
            .Where(sample => sample.Expected > 0)
            .GroupBy(sample => sample.Group)
            .Select(Summary)
            .ToList();
        var commonNoise = groups.Sum(group => group.Squares) / groups.Sum(group => group.Freedom);
        if (groups.Count < 2 || double.IsNaN(commonNoise))
        {
            return [];
        }

        var variances = groups.ConvertAll(group =>
            group.Leverage * (group.Squares + CommonSamples * commonNoise) / (group.Freedom + CommonSamples) + 1e-12
        );
        var typical = Sample.Median(variances);
        var weights = variances.ConvertAll(variance => 1 / (variance + typical));
        var excesses = groups.Select((group, i) => weights[i] * (Math.Pow(group.Ratio - 1, 2) - variances[i]));
        var between = Math.Max(0, excesses.Sum() / weights.Sum());
        return groups
            .Select((group, i) => (group.Key, double.Lerp(1, group.Ratio, between / (between + variances[i]))))
            .ToDictionary();
    }

    private static (T Key, double Ratio, double Squares, double Freedom, double Leverage) Summary<T>(
        IGrouping<T, GroupedRatio<T>> group
    )
    {
        var expected = group.Sum(each => each.Weight * each.Expected);
        var ratio = group.Sum(each => each.Weight * each.Seen) / expected;
        return (
            group.Key,
            ratio,
            Squares: group.Count() > 1
                ? group.Sum(each => Math.Pow(each.Seen - ratio * each.Expected, 2) / each.Noise)
                : 0,
            Freedom: group.Count() - 1,
            Leverage: group.Sum(each => each.Weight * each.Weight * each.Noise) / (expected * expected)
        );
    }
}
