using Bellwether.Core.Numerics;

namespace Bellwether.Models.Simlr;

/// <summary>A location's sample paths, whose median is the mixture of the experts.</summary>
internal static class SimlrPaths
{
    /// <param name="restrained">For each week ahead, the net weeks of growth that policy changes act on.</param>
    public static IEnumerable<double[]> Of(
        SimlrDesign design,
        string location,
        Experts experts,
        ExpertWeek[] weeks,
        double[] restrained
    )
    {
        var random = Randomness.For(design.Seed, location);
        var centre = Array.ConvertAll(weeks, week => week.Mixed(design.Growth?.Weight));
        var trendWeights = Array.ConvertAll(weeks, week => week.TrendWeight);
        var noise = design.TrendsOf(location).GrowthNoise;
        var drawn = Enumerable
            .Range(0, design.Paths)
            .Select(_ => design.Growth?.Draw(centre, noise, random) ?? experts.Sample(trendWeights, random));

        // The paths are in no order, so each can take the next quantile of the policies' effect.
        return Centred([.. drawn], centre)
            .Select(
                (path, index) =>
                {
                    var effect = design.PolicyEffect?.Quantile((index + 0.5) / design.Paths) ?? 0;
                    return path.Zip(restrained, (cases, count) => cases * Math.Exp(-count * effect)).ToArray();
                }
            );
    }

    // The paper's paths either follow the trend or do not, so their median would jump between the experts. They are
    // scaled to put it on the mixture.
    private static IEnumerable<double[]> Centred(List<double[]> paths, double[] centre)
    {
        double[] factors =
        [
            .. centre.Select((cases, i) => (cases / Sample.Median(paths.Select(path => path[i]))).Or(1)),
        ];
        return paths.Select(path => path.Zip(factors, (cases, factor) => cases * factor).ToArray());
    }
}
