namespace Bellwether.Core.Releases;

internal enum ThresholdUnit
{
    /// <summary>That of the signal.</summary>
    Own,
    Percent,
    Per100000,
}

/// <param name="Signal">Empty for every signal.</param>
/// <param name="Cuts">The four above which it is low, moderate, high and very high.</param>
internal sealed record Threshold(string Signal, string Location, double[] Cuts, ThresholdUnit Unit = ThresholdUnit.Own);

/// <summary>A table of the thresholds between activity levels. A later table wins wherever it has a row.</summary>
internal sealed record ThresholdsRelease(string Source, Vintage Vintage, IReadOnlyList<Threshold> Thresholds)
    : Release(Source, Vintage)
{
    public override string Subject => "thresholds";

    public override string? FirstDisagreement(Release other) =>
        (
            from ours in Thresholds
            join theirs in ((ThresholdsRelease)other).Thresholds
                on (ours.Signal, ours.Location) equals (theirs.Signal, theirs.Location)
            where !ours.Cuts.SequenceEqual(theirs.Cuts)
            select $"{ours.Location} has other thresholds"
        ).FirstOrDefault();
}
