using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Planning;

namespace Bellwether.Models.Measures;

/// <summary>A scenario's impact in plain sentences.</summary>
internal sealed class ImpactWords(Language language, Signal signal, Step step)
{
    public static string NameOf(Role outcome, Language language) =>
        outcome switch
        {
            Role.Cases => language.Say("Cases"),
            Role.Admissions => language.Say("Admissions"),
            Role.Deaths => language.Say("Deaths"),
            _ => language.Say("Events"),
        };

    /// <summary>Such as "120 (90% interval 80 to 190) fewer".</summary>
    public static string Difference(Estimate averted, Func<double, string> written, Language language) =>
        averted.Median >= 0
            ? language.Say($"{language.Estimate(averted, written):amount} fewer")
            : language.Say(
                $"{language.Estimate(new(0 - averted.Upper, 0 - averted.Median, 0 - averted.Lower), written):amount} more"
            );

    public IEnumerable<string> Of(Impact impact)
    {
        var (from, to) = (impact.Periods[0].Date, impact.Periods[^1].Date);
        if (impact.Periods.All(period => period.Scenario == period.Unchanged))
        {
            return [language.Say($"It makes no difference from {from} to {to}.")];
        }

        var own = impact.Outcomes.FirstOrDefault(outcome => !outcome.IsDerived);
        string?[] sentences =
        [
            language.Say(
                $"From {from} to {to}, in all: {Difference(impact.ShareAverted, Text.Percent, language):difference}."
            ),
            .. impact.Outcomes.Select(OfOutcome),
            own is { Direct: { } direct }
                ? language.Say($"The direct effect, on those who are vaccinated, is {Counted(direct):difference}.")
                : null,
            own is { Indirect: { } indirect }
                ? language.Say(
                    $"The effect by way of spread is {Counted(indirect):difference}. "
                        + $"It rests on the assumptions, and is much less sure."
                )
                : null,
            OfPeak(impact.Peak),
            OfBeds(impact.Beds),
        ];
        return sentences.OfType<string>();
    }

    private string Counted(Estimate averted) => Difference(averted, SeasonWords.Whole, language);

    private string OfOutcome(AvertedOutcome outcome) =>
        Phrases.Joined(
            language.Say(
                $"{NameOf(outcome.Outcome, language):outcome}: {Counted(outcome.Averted):difference}, "
                    + $"from about {Math.Round(outcome.Unchanged.Median):total}."
            ),
            outcome.IsDerived ? language.Say("That takes them to keep their ratio to what is forecast.") : null
        );

    private string? OfPeak(PeakChange? peak)
    {
        if (peak is not { Shift: var shift })
        {
            return null;
        }

        var (before, after) = (
            signal.Amount(peak.Unchanged.Median, language),
            signal.Amount(peak.Scenario.Median, language)
        );
        var (lower, upper) = (Math.Round(shift.Lower), Math.Round(shift.Upper));
        if (lower == 0 && upper == 0)
        {
            return language.Say($"The peak goes from about {before} to {after}, and does not move.");
        }

        var periods = language.Periods(step, Math.Abs(Math.Round(shift.Median)));
        var when = Math.Round(shift.Median) switch
        {
            > 0 => language.Say($"{periods} later"),
            < 0 => language.Say($"{periods} earlier"),
            _ => language.Say("at about the same time"),
        };
        return language.Say(
            $"The peak goes from about {before} to {after}, and comes {when} (90% interval "
                + $"{Sign(lower) + language.Number(Math.Abs(lower)):lower} to "
                + $"{Sign(upper) + language.Periods(step, Math.Abs(upper)):upper})."
        );

        static string Sign(double count) =>
            count > 0 ? "+"
            : count < 0 ? "-"
            : "";
    }

    private string? OfBeds(AvertedBeds? beds) =>
        beds is null
            ? null
            : Phrases.Joined(
                language.Say(
                    $"The most beds needed at one time: {Counted(beds.Averted):difference}, "
                        + $"from about {Math.Round(beds.Unchanged.Median):total}."
                ),
                beds
                    is {
                        Capacity: { } capacity,
                        ChanceOverCapacity: { } after,
                        UnchangedChanceOverCapacity: { } before
                    }
                    ? OfCapacity(capacity, language.Chance(before), language.Chance(after))
                    : null
            );

    private string OfCapacity(double capacity, string before, string after) =>
        before == after
            ? language.Say($"The chance of passing the capacity of {capacity} is {after:chance}.")
            : language.Say($"The chance of passing the capacity of {capacity} goes from {before} to {after}.");
}
