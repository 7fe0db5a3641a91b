using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;

namespace Bellwether.Core.Alerts;

/// <summary>When an alert fires, clears or is corrected.</summary>
internal static class AlertChanges
{
    /// <summary>Weeks, or by month months.</summary>
    public const int PeriodsToClear = 2;

    private static readonly string SimulatedNotice = Language.Stored("Simulated data.");

    /// <summary>
    /// What evidence does to an alert whose last event was <paramref name="last"/>; null if nothing. So that it does
    /// not flap, it clears only below half the rule's chance, and not within two weeks or months of firing, unless
    /// another release of the same period has come.
    /// </summary>
    public static AlertEvent? After(this AlertRule rule, AlertEvent? last, AlertEvidence evidence)
    {
        if (last?.Kind != AlertKind.Fired)
        {
            return evidence.Chance >= rule.Chance
                ? EventOf(rule, last, evidence, AlertKind.Fired, language =>
                    evidence.IsChance
                        ? language.Say(
                            $"{evidence.Statement(language):statement}; "
                                + $"the rule fires at {language.Percent(rule.Chance):chance}."
                        )
                        : $"{evidence.Statement(language)}."
                )
                : null;
        }

        if (evidence.Chance >= rule.Chance / 2)
        {
            return null;
        }

        if (evidence.ReferenceDate <= last.ReferenceDate && evidence.Source.Edition > last.Edition)
        {
            return rule.Correct(last, evidence, language => language.Say("its data have changed"));
        }

        var step = evidence.Source.Step == Step.Month ? Step.Month : Step.Week;
        return evidence.ReferenceDate >= step.Add(last.ReferenceDate, PeriodsToClear)
            ? EventOf(rule, last, evidence, AlertKind.Cleared, language =>
                evidence.IsChance
                    ? language.Say(
                        $"{evidence.Statement(language):statement}; "
                            + $"the rule clears below {language.Percent(rule.Chance / 2):chance}."
                    )
                    : $"{evidence.Statement(language)}."
            )
            : null;
    }

    /// <summary>Judges an open alert afresh, because what it rested on no longer stands.</summary>
    /// <param name="evidence">Null if nothing is left to judge by.</param>
    /// <param name="cause">Such as "its run was withdrawn".</param>
    public static AlertEvent Correct(this AlertRule rule, AlertEvent open, AlertEvidence? evidence, Saying cause)
    {
        var date = open.AsOf;
        if (evidence is null)
        {
            var takenBack = open with
            {
                Id = Text.Digest(open.Id, cause(Language.English)),
                Kind = AlertKind.Cleared,
                Chance = 0,
                Sequence = open.Sequence + 1,
                Corrects = open.Id,
                Datum = null,
            };
            return takenBack.Because(
                Noticed(open.Reason.StartsWith(SimulatedNotice, StringComparison.Ordinal), language =>
                    language.Say(
                        $"The alert of {date} for {open.Target:target} in {open.Location:place} is taken back: "
                            + $"{cause(language):cause}. Nothing is left to judge it by, so this is no all-clear."
                    )
                )
            );
        }

        var holds = evidence.Chance >= rule.Chance;
        var correction = EventOf(rule, open, evidence, holds ? AlertKind.Fired : AlertKind.Cleared, language =>
            holds
                ? language.Say(
                    $"The alert of {date} still holds, though {cause(language):cause}. "
                        + $"{evidence.Statement(language):statement}."
                )
                : language.Say(
                    $"The alert of {date} is taken back: {cause(language):cause}. "
                        + $"{evidence.Statement(language):statement}."
                )
        );
        return correction with { Corrects = open.Id };
    }

    private static Saying Noticed(bool isSimulated, Saying reason) =>
        language => Phrases.Joined(isSimulated ? language.Say(SimulatedNotice) : null, reason(language));

    private static AlertEvent EventOf(
        AlertRule rule,
        AlertEvent? last,
        AlertEvidence evidence,
        AlertKind kind,
        Saying reason
    )
    {
        var source = evidence.Source;
        var id = Text.Digest(
            source.Dataset,
            rule.Name,
            Text.Exact(rule.Generation),
            source.Target,
            evidence.Location,
            evidence.ReferenceDate.Iso(),
            last?.Id ?? ""
        );
        return new AlertEvent(
            id,
            source.Dataset,
            rule.Name,
            source.Target,
            evidence.Location,
            kind,
            evidence.ReferenceDate,
            source.AsOf,
            source.Run,
            evidence.Chance,
            Reason: ""
        )
        {
            Generation = rule.Generation,
            Sequence = (last?.Sequence ?? 0) + 1,
            Datum = evidence.Datum,
            Edition = source.Edition,
        }.Because(Noticed(source.Simulated, reason));
    }
}
