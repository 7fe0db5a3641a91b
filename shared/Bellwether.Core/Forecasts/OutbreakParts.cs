namespace Bellwether.Core.Forecasts;

/// <param name="Date">The last day that it reads or covers.</param>
internal sealed record DatedEstimate(DateOnly Date, Estimate Value);

/// <summary>The last seven days beside the seven before, both as they are expected to settle.</summary>
/// <param name="Reported">What has been reported of the last seven so far.</param>
internal sealed record LastWeeks(DateOnly To, double Reported, Estimate Last, Estimate Before)
{
    // A quarter more each week doubles in about three.
    private const double LeastRise = 1.25;

    /// <summary>Whether the last week is well above the one before, and by three Poisson deviations.</summary>
    public bool HaveRisen() =>
        Last.Lower > LeastRise * Before.Upper && Last.Lower - Before.Upper > 3 * Math.Sqrt(Last.Lower + Before.Upper);
}

/// <summary>Deaths or admissions, as they follow from cases.</summary>
/// <param name="Share">Of cases, corrected for those whose outcome is not yet due.</param>
/// <param name="IsAssumed">Whether the share is the profile's, since the data hold no such outcomes.</param>
/// <param name="DelayDays">The mean time from a case to its outcome.</param>
/// <param name="ToCome">From the newest datum to the forecast's end.</param>
/// <param name="Weeks">Each whole week of the forecast.</param>
internal sealed record Severity(
    Estimate? Share = null,
    bool? IsAssumed = null,
    double? DelayDays = null,
    DatedEstimate? ToCome = null,
    IReadOnlyList<DatedEstimate>? Weeks = null
) : OutlookPart;

/// <param name="LastCase">The end of the last period that had one.</param>
/// <param name="Days">From then to <paramref name="To"/>, where the data end.</param>
internal sealed record Ending(DateOnly LastCase, DateOnly To, int Days) : OutlookPart
{
    /// <summary>That the known cases lead to no more. Missed cases and new introductions are not counted.</summary>
    public double? ChanceOfNoMore { get; init; }
}
