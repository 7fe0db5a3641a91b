using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Detection;

/// <summary>A finding in words.</summary>
internal static class FindingWords
{
    /// <summary>The same finding, with its comparison made from its figures.</summary>
    public static Finding In(this Finding finding, Language language, Signal signal, Step step) =>
        finding with
        {
            Comparison = Compare(finding, language, signal, step),
        };

    /// <summary>Null for an ordinary value.</summary>
    /// <param name="language">That of its comparison.</param>
    public static string? Sentence(this Finding finding, Language language) =>
        finding switch
        {
            { Surprise: Surprise.MissedReport } => language.Say(
                $"Far too low: {finding.Comparison:comparison}. A report is probably missing or incomplete."
            ),
            { Unusual: true } => language.Say($"Unusually high: {finding.Comparison:comparison}."),
            { Surprise: Surprise.Jump } => language.Say($"A jump: {finding.Comparison:comparison}."),
            _ => null,
        };

    private static string Compare(Finding finding, Language language, Signal signal, Step step)
    {
        var comparison = finding.Stretch is { } stretch ? OfStretch(stretch) : OfOne();
        return finding.KnownShare is null ? comparison : language.Say($"{comparison} by now");

        string OfOne() =>
            $"{signal.Amount(finding.Observed, language)} {language.During(signal, step, finding.Date)}, "
            + $"{Expectation(finding.Lower, finding.Upper ?? finding.Threshold)}";

        string OfStretch(Stretch stretch)
        {
            var (amount, periods) = (
                signal.Amount(stretch.Observed, language),
                language.Periods(step, stretch.Periods)
            );
            var observed =
                signal.Measure == Measure.Count
                    ? language.Say($"{amount} in the {periods} to {finding.Date:date}")
                    : language.Say($"a mean of {amount} in the {periods} to {finding.Date:date}");
            return $"{observed}, {Expectation(stretch.Lower, stretch.Threshold)}";
        }

        string Expectation(double least, double most)
        {
            var (lower, upper) = (signal.Amount(least, language), signal.Amount(most, language));
            return most == 0 ? language.Say("where none was expected")
                : lower == upper ? language.Say($"where about {upper} was expected")
                : signal.IsAdditive ? language.Say($"where {lower} to {upper} were expected")
                : language.Say($"where {lower} to {upper} was expected");
        }
    }
}
