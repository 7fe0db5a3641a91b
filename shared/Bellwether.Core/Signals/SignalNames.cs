namespace Bellwether.Core.Signals;

/// <summary>What a signal's values are, which decides how days become weeks and how it is cleaned.</summary>
internal enum Measure
{
    /// <summary>New events in each step, such as admissions. A week is the sum of its days.</summary>
    Count,

    /// <summary>A running total. A week is its last day.</summary>
    Total,

    /// <summary>People in a state at the time, such as patients in hospital. A week is the mean of its days.</summary>
    Census,

    /// <summary>A share, rate or index. A week is the mean of its days.</summary>
    Index,

    /// <summary>On each day, the rise in a total over the seven days before. A week is its last day.</summary>
    Rise,
}

/// <summary>The signals that readers and models agree on, and what a name implies.</summary>
internal static class SignalNames
{
    public const string Cases = "cases";
    public const string CaseRise = "case-rise";
    public const string Deaths = "deaths";
    public const string Admissions = "admissions";
    public const string Recovered = "recovered";
    public const string Tests = "tests";
    public const string Hospitalized = "hospitalized";
    public const string InIcu = "in-icu";
    public const string Ventilated = "ventilated";
    public const string Mobility = "mobility";
    public const string Ili = "ili";
    public const string PolicyPrefix = "policy-";

    private const string TotalPrefix = "cumulative-";
    private static readonly string[] PercentWords = ["percent", "percentage", "pct"];
    private static readonly string[] ShareWords = ["share", "proportion", "fraction"];
    private static readonly string[] IndexWords =
    [
        .. PercentWords,
        .. ShareWords,
        "rate",
        "positivity",
        "prevalence",
        "100k",
        "100000",
        "capita",
        "million",
        "index",
        "distance",
        "mobility",
        "policy",
        Ili,
    ];

    public static IReadOnlyList<string> Diseases { get; } = ["flu", "covid", "rsv"];

    public static string AdmissionsOf(string disease) => $"{disease}-admissions";

    public static string EdShareOf(string disease) => $"{disease}-ed-share";

    /// <summary>
    /// The disease in a name such as <c>flu-admissions</c>; null if it names none of <see cref="Diseases"/>.
    /// </summary>
    public static string? DiseaseOf(string signal) => Diseases.FirstOrDefault(signal.Split('-').Contains);

    /// <summary>Whether values are proportions, from 0 to 1.</summary>
    public static bool IsShare(string signal) => signal.EndsWith("-ed-share", StringComparison.Ordinal);

    /// <summary>
    /// The most that a signal can be. A share or a percentage has that bound only if its values have kept within it.
    /// </summary>
    public static double CeilingOf(string signal, Series values)
    {
        var bound =
            signal.Split('-') is var words && words.Any(PercentWords.Contains) ? 100
            : words.Any(ShareWords.Contains) ? 1
            : double.MaxValue;
        return IsShare(signal) || (bound <= 100 && values.Known.All(point => point.Value <= bound))
            ? bound
            : double.MaxValue;
    }

    public static string TotalOf(string signal) => TotalPrefix + CountOf(signal);

    public static string CountOf(string signal) =>
        signal.StartsWith(TotalPrefix, StringComparison.Ordinal) ? signal[TotalPrefix.Length..] : signal;

    public static Measure MeasureOf(string signal) =>
        signal switch
        {
            CaseRise => Measure.Rise,
            Hospitalized or InIcu or Ventilated => Measure.Census,
            _ when signal != CountOf(signal) => Measure.Total,
            _ when signal.Split('-').Any(IndexWords.Contains) || signal.Contains("per-100", StringComparison.Ordinal) =>
                Measure.Index,
            _ => Measure.Count,
        };

    /// <summary>
    /// The signal itself, then the one it can be derived from: <c>x</c> and <c>cumulative-x</c> give each other.
    /// </summary>
    public static string[] FormsOf(string signal) =>
        MeasureOf(signal) switch
        {
            Measure.Count => [signal, TotalOf(signal)],
            Measure.Total => [signal, CountOf(signal)],
            Measure.Rise => [signal, TotalOf(Cases), Cases],
            _ => [signal],
        };
}
