using Bellwether.Core.Calendar;

namespace Bellwether.Core.Alerts;

/// <summary>When an alert fires, clears or is corrected.</summary>
internal static class AlertChanges
{
    /// <summary>Weeks, or by month months.</summary>
    public const int PeriodsToClear = 2;

    private const string SimulatedNotice = "Simulated data. ";

    /// <summary>
    /// What evidence does to an alert whose last event was <paramref name="last"/>; null if nothing. So that it does
    /// not flap, it clears only below half the rule's chance, and not within two weeks or months of firing, unless
    /// another release of the same period has come.
    /// </summary>
    public static AlertEvent? After(this AlertRule rule, AlertEvent? last, AlertEvidence evidence)
    {
        if (last?.Kind != AlertKind.Fired)
        {
            var fires = evidence.IsChance ? $"; the rule fires at {Text.Percent(rule.Chance)}" : "";
            return evidence.Chance >= rule.Chance
                ? EventOf(rule, last, evidence, AlertKind.Fired, $"{evidence.Statement}{fires}.")
                : null;
        }

        if (evidence.Chance >= rule.Chance / 2)
        {
            return null;
        }

        if (evidence.ReferenceDate <= last.ReferenceDate && evidence.Source.Edition > last.Edition)
        {
            return rule.Correct(last, evidence, "its data have changed");
        }

        var step = evidence.Source.Step == Step.Month ? Step.Month : Step.Week;
        var clears = evidence.IsChance ? $"; the rule clears below {Text.Percent(rule.Chance / 2)}" : "";
        return evidence.ReferenceDate >= step.Add(last.ReferenceDate, PeriodsToClear)
            ? EventOf(rule, last, evidence, AlertKind.Cleared, $"{evidence.Statement}{clears}.")
            : null;
    }

    /// <summary>Judges an open alert afresh, because what it rested on no longer stands.</summary>
    /// <param name="evidence">Null if nothing is left to judge by.</param>
    /// <param name="cause">Such as "its run was withdrawn".</param>
    public static AlertEvent Correct(this AlertRule rule, AlertEvent open, AlertEvidence? evidence, string cause)
    {
        var subject = $"The alert of {open.AsOf.Iso()}";
        if (evidence is null)
        {
            var notice = open.Reason.StartsWith(SimulatedNotice, StringComparison.Ordinal) ? SimulatedNotice : "";
            return open with
            {
                Id = Text.Digest(open.Id, cause),
                Kind = AlertKind.Cleared,
                Chance = 0,
                Reason =
                    $"{notice}{subject} for {open.Target} in {open.Location} is taken back: {cause}. "
                    + "Nothing is left to judge it by, so this is no all-clear.",
                Sequence = open.Sequence + 1,
                Corrects = open.Id,
                Datum = null,
            };
        }

        var (kind, verdict) =
            evidence.Chance >= rule.Chance
                ? (AlertKind.Fired, $"still holds, though {cause}")
                : (AlertKind.Cleared, $"is taken back: {cause}");
        var correction = EventOf(rule, open, evidence, kind, $"{subject} {verdict}. {evidence.Statement}.");
        return correction with { Corrects = open.Id };
    }

    private static AlertEvent EventOf(
        AlertRule rule,
        AlertEvent? last,
        AlertEvidence evidence,
        AlertKind kind,
        string reason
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
        return new(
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
            source.Simulated ? SimulatedNotice + reason : reason
        )
        {
            Generation = rule.Generation,
            Sequence = (last?.Sequence ?? 0) + 1,
            Datum = evidence.Datum,
            Edition = source.Edition,
        };
    }
}
