using Bellwether.Core.Numerics;

namespace Bellwether.Models.Simlr;

/// <summary>
/// One week ahead: the predicted rates, each expert's cases, the trend expert's weight ω, and their mixture.
/// </summary>
internal sealed record ExpertWeek(
    DateOnly End,
    double Beta,
    double Gamma,
    double TrendCases,
    double LastWeekCases,
    double TrendWeight,
    double Cases
)
{
    /// <summary>The growth expert and the mixture of the other two, by their weights on the log scale.</summary>
    public double Mixed(double? growthWeight) =>
        (GrowthCases, growthWeight) is ({ } damped, { } weight)
            ? Math.Exp(double.Lerp(Math.Log(Cases + 1), Math.Log(damped + 1), weight)) - 1
            : Cases;

    /// <summary>What all the parts come to. It is given in an explanation.</summary>
    public double? Forecast { get; init; }

    /// <summary>The growth expert's cases, where there is one.</summary>
    public double? GrowthCases { get; init; }

    /// <summary>The factor that recent and supposed policy changes put on the forecast.</summary>
    public double? PolicyFactor { get; init; }
}

/// <summary>Runs the two experts forward from a region's last week. The state advances by their mixed flows.</summary>
internal sealed class Experts(IReadOnlyList<SirWeek> history, Trends trends)
{
    /// <param name="random">
    /// If given, the rates and the last-week expert get their noise, which makes the run one sample path.
    /// </param>
    public ExpertWeek[] Run(IReadOnlyList<double> trendWeights, Random? random = null)
    {
        var last = history[^1];
        List<double> betas = [.. history.TakeLast(RateTrend.Lags).Select(week => week.Beta)],
            gammas = [.. history.TakeLast(RateTrend.Lags).Select(week => week.Gamma)];
        var (state, repeated, weeks) = (last.State, last.Cases, new ExpertWeek[trendWeights.Count]);
        foreach (var (ahead, weight) in trendWeights.Index())
        {
            betas.Add(Math.Max(0, trends.Beta.Next(betas) + Noise(trends.Beta.Deviation)));
            gammas.Add(Math.Max(0, trends.Gamma.Next(gammas) + Noise(trends.Gamma.Deviation)));
            repeated *= Math.Exp(Noise(trends.LastWeekNoise));
            var (followed, removed) = state.Week(betas[^1], gammas[^1]);
            var cases = weight * followed + (1 - weight) * repeated;
            weeks[ahead] = new(
                last.End.AddDays(7 * (ahead + 1)),
                betas[^1],
                gammas[^1],
                followed,
                repeated,
                weight,
                cases
            );
            state = state.After(cases, weight * removed + (1 - weight) * last.Removals);
        }

        return weeks;

        double Noise(double deviation) => deviation * (random?.NextNormal() ?? 0);
    }

    /// <summary>
    /// One path's cases. A single draw decides from which week on it leaves the trend, so each week follows it with
    /// chance ω.
    /// </summary>
    public double[] Sample(IReadOnlyList<double> trendWeights, Random random)
    {
        var draw = random.NextDouble();
        return [.. Run([.. trendWeights.Select(weight => draw < weight ? 1.0 : 0)], random).Select(week => week.Cases)];
    }
}
