using Bellwether.Core.Signals;

namespace Bellwether.Formats.Describing;

/// <summary>The names that readers give to signals. A running total is named after its counts.</summary>
internal static class SignalNames
{
    public const string Cases = "cases";
    public const string Deaths = "deaths";
    public const string Admissions = "admissions";
    public const string Recovered = "recovered";
    public const string Tests = "tests";
    public const string Hospitalized = "hospitalized";
    public const string InIcu = "in-icu";
    public const string Ventilated = "ventilated";
    public const string Mobility = "mobility";
    public const string PolicyPrefix = "policy-";

    private const string TotalPrefix = "cumulative-";

    public static bool IsTotal(string name) => name.StartsWith(TotalPrefix, StringComparison.Ordinal);

    public static string TotalOf(string name) => TotalPrefix + CountOf(name);

    public static string CountOf(string name) => IsTotal(name) ? name[TotalPrefix.Length..] : name;

    /// <summary>
    /// The name of a count's total, or of a total's counts. A corrected signal keeps a name that does not fit it.
    /// </summary>
    public static string? OtherFormOf(string name, Measure measure) =>
        measure switch
        {
            Measure.Count => TotalPrefix + name,
            Measure.Total => IsTotal(name) ? CountOf(name) : $"new-{name}",
            _ => null,
        };
}
