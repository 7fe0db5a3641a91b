using Bellwether.Core.Calendar;

namespace Bellwether.Core.Profiles;

/// <summary>Dates whose values are still judged, and set no expectation: a pandemic, or a known outbreak.</summary>
/// <param name="Signal">Null for all.</param>
/// <param name="Location">Null for all.</param>
internal sealed record LeftOutRange(DateOnly From, DateOnly To, string? Signal = null, string? Location = null)
{
    /// <summary>Reads <c>FROM..TO</c>, which <c>:SIGNAL</c> and then <c>:LOCATION</c> may follow.</summary>
    public static LeftOutRange Parse(string text, string parameter)
    {
        var parts = text.Split(':', 3);
        if (parts[0].Split("..") is not [var from, var to])
        {
            throw BellwetherException.WrongCall(
                parameter,
                $"A range is written 2020-03-01..2022-06-30, which :SIGNAL and :LOCATION may follow, not '{text}'."
            );
        }

        var range = new LeftOutRange(Dates.Parse(from, parameter), Dates.Parse(to, parameter), Part(1), Part(2));
        return range.From <= range.To
            ? range
            : throw BellwetherException.WrongCall(parameter, $"The range '{text}' ends before it begins.");

        string? Part(int index) => parts.ElementAtOrDefault(index) is { Length: > 0 } part ? part : null;
    }

    public bool AppliesTo(string signal, string location) =>
        (Signal ?? signal) == signal && (Location ?? location) == location;

    /// <summary>Whether any day of the period that ends on a date lies in the range.</summary>
    public bool Touches(Step step, DateOnly end) => end >= From && step.Add(end, -1) < To;

    public string InWords() =>
        $"{From.Iso()} to {To.Iso()}"
        + (Signal is null ? "" : $" for {Signal}")
        + (Location is null ? "" : $" in {Location}");
}

/// <summary>When a value counts as unusual.</summary>
/// <param name="FalseAlarms">The most that chance alone should flag, as a share of ordinary values.</param>
/// <param name="LeastCases">A smaller count is never unusual. It does not apply to rates.</param>
internal sealed record DetectionSettings(double FalseAlarms = 0.01, int LeastCases = 1)
{
    public static DetectionSettings Usual { get; } = new();

    public IReadOnlyList<LeftOutRange> LeftOut { get; init; } = [];
}
