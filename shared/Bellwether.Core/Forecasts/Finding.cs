namespace Bellwether.Core.Forecasts;

/// <summary>A value so far from the expected that it may well be no true measure of its period.</summary>
internal enum Surprise
{
    /// <summary>An outbreak, or a batch of old reports.</summary>
    Jump,
    MissedReport,
}

/// <summary>The last few periods together, which show a slow outbreak that no one of them does.</summary>
/// <param name="Observed">Their sum; for anything but counts of new events, their mean.</param>
internal sealed record Stretch(int Periods, double Observed, double Lower, double Threshold);

/// <summary>One value, held against what the periods before it led one to expect.</summary>
/// <param name="Lower">With <paramref name="Threshold"/>, the range that was expected.</param>
/// <param name="Threshold">The highest value that is not unusual by itself.</param>
/// <param name="Chance">That of so high a value, or so high a stretch, if nothing has changed.</param>
internal sealed record Finding(
    string Signal,
    LocationCode Location,
    string Name,
    DateOnly Date,
    double Observed,
    double Expected,
    double Lower,
    double Threshold,
    double Chance,
    bool Unusual
)
{
    /// <summary>The top of the expected range, where the least number of cases puts the threshold above it.</summary>
    public double? Upper { get; init; }

    /// <summary>Given where the value is unusual only together with those before it.</summary>
    public Stretch? Stretch { get; init; }

    public Surprise? Surprise { get; init; }

    /// <summary>Given where late reports are expected: the other figures are for this share of the period.</summary>
    public double? KnownShare { get; init; }

    /// <summary>The figures in words, such as "41 in the week to 2025-01-04, where 8 to 19 were expected".</summary>
    public string Comparison { get; init; } = "";
}
