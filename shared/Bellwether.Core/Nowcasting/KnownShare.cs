namespace Bellwether.Core.Nowcasting;

/// <summary>
/// How a period's reported count y stands to the N that it will settle at: y has the mean c·N, and the variance of
/// counting plus κ·N^1.5 for the ways in which one release differs from another.
/// </summary>
/// <param name="Share">c. It is above 1 where reports are later taken back.</param>
/// <param name="Excess">κ.</param>
/// <param name="Releases">How many releases it rests on.</param>
/// <param name="IsCount">False for a rate, which has no variance of counting.</param>
internal readonly record struct KnownShare(double Share, double Excess, double Releases, bool IsCount)
{
    // Below this, a count says nothing of what is to come.
    private const double LeastTelling = 0.02;

    public static KnownShare All { get; } = new(1, 0, double.PositiveInfinity, IsCount: true);

    public static KnownShare None { get; } = All with { Share = 0 };

    /// <summary>The part of κ that a usual report has. The rest comes from a few that move far.</summary>
    public double UsualPart { get; init; } = 1;

    public bool IsTelling => Share >= LeastTelling;

    public static double ScaleOfExcess(double settled) => settled * Math.Sqrt(settled);

    public double CountingVariance(double settled) => IsCount ? Math.Min(1, Share) * Math.Abs(1 - Share) * settled : 0;

    /// <summary>It decides how far a report is believed, where <see cref="Variance"/> decides the interval.</summary>
    public double UsualVariance(double settled) => (this with { Excess = UsualPart * Excess }).Variance(settled);

    /// <summary>After one release, half of the correction itself is in doubt.</summary>
    public double Variance(double settled)
    {
        var doubt = 0.5 * Math.Min(Share, Math.Abs(1 - Share)) * settled / Releases;
        return (CountingVariance(settled) + Excess * ScaleOfExcess(settled)) * (1 + 1 / Releases) + doubt * doubt;
    }
}
