namespace Bellwether.Models.Simlr;

/// <summary>
/// How urgent it looks to relax, do nothing, or tighten, at so many weekly cases per 100,000 and such a change on the
/// week before.
/// </summary>
internal sealed record UrgencyExample(double Cases, double Change, double[] Probabilities);

/// <summary>
/// The chances that the trend is set off by a relaxation, holds, or is set off by a tightening, after these changes
/// four, three and two weeks before.
/// </summary>
internal sealed record TrendRow(int[] Changes, double[] Probabilities);

/// <summary>A Gaussian prior on a weekly rate.</summary>
internal sealed record Prior(double Mean, double Deviation);

/// <summary>
/// One region's tracked policies and probability tables. Every triple is for −1, 0, +1: relaxed, unchanged, stricter. A
/// null part is inherited.
/// </summary>
/// <param name="Willingness">
/// The chance that a government is open to a change, 0 to 7 or more weeks after its last.
/// </param>
/// <param name="NextChange">The chances of the next change, by willingness (no, yes), then urgency.</param>
/// <param name="TrendChange">Rows that replace the paper's rule for some of the 27 cases.</param>
internal sealed record PolicyTables(
    string[]? Policies = null,
    double[]? Willingness = null,
    double[][][]? NextChange = null,
    TrendRow[]? TrendChange = null,
    UrgencyExample[]? Urgency = null,
    Prior? BetaPrior = null,
    Prior? GammaPrior = null
)
{
    public const string Default = "default";

    /// <summary>The paper's tables for the United States, which are the default, and for Canada.</summary>
    public static IReadOnlyDictionary<string, PolicyTables> Published { get; } =
        new Dictionary<string, PolicyTables>
        {
            [Default] = new(
                ["policy-restrictions-on-gatherings", "policy-vaccination-policy", "policy-cancel-public-events"],
                [0.0001, 0.1, 0.15, 0.25, 0.5, 0.75, 0.9999, 0.9999],
                [
                    [
                        [0.02, 0.97, 0.01],
                        [0.005, 0.99, 0.005],
                        [0.01, 0.97, 0.02],
                    ],
                    [
                        [0.8, 0.19, 0.01],
                        [0.09, 0.9, 0.01],
                        [0.01, 0.24, 0.75],
                    ],
                ],
                [],
                UrgencyWith(inDoubt: 0.05)
            ),
            ["CA"] = new(
                ["policy-workplace-closing", "policy-stay-at-home-requirements", "policy-cancel-public-events"],
                Urgency: UrgencyWith(inDoubt: 0.5)
            ),
        };

    /// <summary>
    /// The keys whose tables apply to a location, most specific first: itself, its country (<c>CA</c> for
    /// <c>CA-AB</c>), the default.
    /// </summary>
    public static string[] KeysOf(string location) => [location, location.Split('-')[0], Default];

    public PolicyTables Over(PolicyTables general) =>
        new(
            Policies ?? general.Policies,
            Willingness ?? general.Willingness,
            NextChange ?? general.NextChange,
            TrendChange ?? general.TrendChange,
            Urgency ?? general.Urgency,
            BetaPrior ?? general.BetaPrior,
            GammaPrior ?? general.GammaPrior
        );

    /// <summary>
    /// The paper's rule favours, at 0.999, the sign of the sum of the three changes, or if that is 0 the latest that is
    /// not.
    /// </summary>
    public double[] Trend(int[] changes)
    {
        var favoured = changes.Sum() != 0 ? Math.Sign(changes.Sum()) : changes.LastOrDefault(change => change != 0);
        return TrendChange?.FirstOrDefault(row => row.Changes.SequenceEqual(changes))?.Probabilities
            ?? [.. Enumerable.Range(-1, 3).Select(value => value == favoured ? 0.999 : 0.0005)];
    }

    /// <summary>π(x) = Σ_o Σ_u P(x | o, u)·P(o | weeks since the last change)·P(u).</summary>
    public double[] NextPolicy(int weeksSinceChange, IReadOnlyList<double> urgency)
    {
        var willing = Willingness![Math.Min(weeksSinceChange, Willingness.Length - 1)];
        return
        [
            .. Enumerable
                .Range(0, 3)
                .Select(x =>
                    Enumerable
                        .Range(0, 3)
                        .Sum(u => urgency[u] * ((1 - willing) * NextChange![0][u][x] + willing * NextChange[1][u][x]))
                ),
        ];
    }

    // The two countries differ only in four borderline cases.
    private static UrgencyExample[] UrgencyWith(double inDoubt) =>
        [
            new(0, -40, [1, 0, 0]),
            new(50, -20, [0.9, 0.1, 0]),
            new(50, 0, [inDoubt, 1 - inDoubt, 0]),
            new(50, 20, [0, 1, 0]),
            new(125, -20, [inDoubt, 1 - inDoubt, 0]),
            new(125, 0, [0.01, 0.98, 0.01]),
            new(125, 20, [0, 1 - inDoubt, inDoubt]),
            new(200, -20, [0, 1, 0]),
            new(200, 0, [0, 1 - inDoubt, inDoubt]),
            new(200, 20, [0, 0.1, 0.9]),
            new(200, 40, [0, 0, 1]),
            new(250, 40, [0, 0, 1]),
        ];
}
