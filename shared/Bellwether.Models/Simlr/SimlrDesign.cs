namespace Bellwether.Models.Simlr;

internal enum Expert
{
    Mixture,

    /// <summary>The SIR model whose rates follow their trend: the paper's tf-v-SIR.</summary>
    Trend,

    /// <summary>Same as last week: the paper's SLOW.</summary>
    LastWeek,
}

/// <summary>
/// Next week's rate as a constant plus weights on the last three, newest first, with the standard deviation of what
/// that leaves.
/// </summary>
internal sealed record RateTrend(double[] Coefficients, double Deviation)
{
    public const int Lags = 3;

    /// <summary>What the regression is, where there are too few weeks to fit one.</summary>
    public static RateTrend Unchanged { get; } = new([0, 1, 0, 0], 0);

    /// <summary>
    /// A regression on a few noisy weeks can be explosive, so the result is kept within half as much again as the
    /// largest of its lags.
    /// </summary>
    /// <param name="rates">Oldest first.</param>
    public double Next(IReadOnlyList<double> rates)
    {
        var (next, largest) = (Coefficients[0], 0.0);
        for (var lag = 1; lag <= Lags; lag++)
        {
            var rate = rates[Math.Max(0, rates.Count - lag)];
            (next, largest) = (next + Coefficients[lag] * rate, Math.Max(largest, rate));
        }

        return Math.Clamp(next, 0, 1.5 * largest);
    }
}

/// <param name="LastWeekNoise">
/// The standard deviation of a week's cases about the week before's, on the log scale.
/// </param>
internal sealed record Trends(RateTrend Beta, RateTrend Gamma, double LastWeekNoise)
{
    /// <summary>
    /// The standard deviation of the growth expert's weekly surprise, beyond the counts' chance variation.
    /// </summary>
    public double GrowthNoise { get; init; }
}

/// <summary>All of a trained model that is not in its ONNX graphs.</summary>
/// <param name="Tables">By region or country, and the default; each complete.</param>
/// <param name="UrgencyFiles">For each key of <paramref name="Tables"/>, its urgency network.</param>
/// <param name="Trends">By location, and under the default key those of all locations together.</param>
internal sealed record SimlrDesign(
    Expert Expert,
    int Paths,
    int Seed,
    IReadOnlyDictionary<string, PolicyTables> Tables,
    IReadOnlyDictionary<string, string> UrgencyFiles,
    IReadOnlyDictionary<string, Trends> Trends
)
{
    public const string File = "design.json";

    /// <summary>Null leaves the paper's two experts alone.</summary>
    public GrowthExpert? Growth { get; init; }

    /// <summary>Null is the paper's behaviour: a change of either kind only ends the trend.</summary>
    public PolicyEffect? PolicyEffect { get; init; }

    public string KeyOf(string location) => PolicyTables.KeysOf(location).First(Tables.ContainsKey);

    public Trends TrendsOf(string location) => Trends.GetValueOrDefault(location) ?? Trends[PolicyTables.Default];
}
