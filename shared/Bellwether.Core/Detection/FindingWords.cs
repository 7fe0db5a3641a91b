using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Detection;

/// <summary>Findings in plain sentences.</summary>
internal static class FindingWords
{
    /// <param name="upper">The top of the expected range, whatever the least number of cases.</param>
    public static string Compare(Finding finding, double upper, Signal signal, Step step)
    {
        var (rules, byNow) = (step.Rules(), finding.KnownShare is null ? "" : " by now");
        if (finding.Stretch is not { } stretch)
        {
            return $"{signal.Amount(finding.Observed)} {rules.During(finding.Date)}, "
                + Expectation(signal, finding.Lower, upper)
                + byNow;
        }

        var mean = signal.Measure == Measure.Count ? "" : "a mean of ";
        return $"{mean}{signal.Amount(stretch.Observed)} in the {Text.Count(stretch.Periods, step.Name())} to "
            + $"{finding.Date.Iso()}, {Expectation(signal, stretch.Lower, stretch.Threshold)}{byNow}";
    }

    /// <summary>Null for an ordinary value.</summary>
    public static string? Sentence(this Finding finding) =>
        finding switch
        {
            { Surprise: Surprise.MissedReport } =>
                $"Far too low: {finding.Comparison}. A report is probably missing or incomplete.",
            { Unusual: true } => $"Unusually high: {finding.Comparison}.",
            { Surprise: Surprise.Jump } => $"A jump: {finding.Comparison}.",
            _ => null,
        };

    private static string Expectation(Signal signal, double lower, double upper) =>
        upper == 0 ? "where none was expected"
        : signal.Amount(lower) == signal.Amount(upper) ? $"where about {signal.Amount(upper)} was expected"
        : $"where {signal.Amount(lower)} to {signal.Amount(upper)} {(signal.IsAdditive ? "were" : "was")} expected";
}
