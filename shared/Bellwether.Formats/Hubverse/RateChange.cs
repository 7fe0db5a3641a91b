namespace Bellwether.Formats.Hubverse;

/// <summary>FluSight's categories for the change in admissions since the week before the reference date.</summary>
internal static class RateChange
{
    public const string Target = "wk flu hosp rate change";

    /// <summary>The target whose forecast the categories are made from.</summary>
    public const string AdmissionsTarget = "wk inc flu hosp";

    private const int LeastChange = 10;
    private const int Millionths = 1_000_000;

    // By horizon, per 100,000 people: a change is stable below the first, and large from the second.
    private static readonly (double Stable, double Large)[] Limits = [(0.3, 1.7), (0.5, 3), (0.7, 4), (1, 5)];

    public static IReadOnlyList<string> Categories { get; } =
    ["large_decrease", "decrease", "stable", "increase", "large_increase"];

    /// <summary>The share of some paths in each category. Counts are whole, so each boundary lies half a count inside
    /// the least change that crosses it.
    /// </summary>
    public static double[] Chances(double[] before, double[] after, int horizon, double population)
    {
        var changes = before.Zip(after, (from, to) => Math.Round(to) - Math.Round(from)).ToList();
        var (stable, large) = (Boundary(Limits[horizon].Stable), Boundary(Limits[horizon].Large));
        double[] below =
        [
            0,
            .. new[] { -large, -stable, stable, large }.Select(change =>
                changes.Count(each => each < change) / (double)changes.Count
            ),
            1,
        ];
        return Rounded([.. below.Zip(below.Skip(1), (from, to) => to - from)]);

        double Boundary(double rate) => Math.Max(LeastChange, Math.Ceiling(rate * population / 100_000)) - 0.5;
    }

    /// <summary>
    /// To six places, with what rounding leaves over given to the likeliest, so that the text as written sums to 1.
    /// </summary>
    public static double[] Rounded(double[] chances)
    {
        var parts = Array.ConvertAll(chances, chance => (int)Math.Round(chance * Millionths));
        parts[Array.IndexOf(parts, parts.Max())] += Millionths - parts.Sum();
        return Array.ConvertAll(parts, part => (double)part / Millionths);
    }
}
