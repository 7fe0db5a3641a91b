using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Alerts;

/// <summary>What the forecast or the data that are served now say of a rule's condition in one location.</summary>
/// <param name="Chance">1 or 0 for what was reported.</param>
/// <param name="Statement">It in a sentence, without the full stop.</param>
internal sealed record AlertEvidence(LocationCode Location, DateOnly ReferenceDate, double Chance, Saying Statement)
{
    public required AlertSource Source { get; init; }

    /// <summary>False where the statement is of a fact, beside which the rule's chance would mean nothing.</summary>
    public bool IsChance { get; init; }

    public AlertDatum? Datum { get; init; }

    /// <summary>Null if the rule does not watch the location, or the forecast cannot say.</summary>
    public static AlertEvidence? Of(AlertRule rule, RunHeader run, LocationForecast forecast)
    {
        if (!rule.Watches(forecast.Location) || forecast.Outlook is not { } outlook)
        {
            return null;
        }

        var place = forecast.Name ?? forecast.Location;
        var (chance, reason) = ChanceIn(rule, outlook);
        if (rule.Condition == AlertCondition.Level && outlook.Level.Now is { } now && now >= rule.Level)
        {
            return Stating(1, language =>
                language.Say(
                    $"In {place}, the level of {run.Target:target} is {language.Level(now):level} "
                        + $"{language.During(run.Step, forecast.NewestDatum):when}"
                )
            );
        }

        if (chance is { } known)
        {
            return Stating(known, language =>
                language.Say(
                    $"In {place}, the chance of {rule.InWords(language, run.Step):condition} for "
                        + $"{run.Target:target} is {language.Chance(known):chance}"
                )
            ) with
            {
                IsChance = true,
            };
        }

        // Where a disease has died away, there is no figure left to clear its alert.
        return outlook.Newest is { Unusual: false, Surprise: null } && reason is not null
            ? Stating(0, language =>
                language.Say(
                    $"In {place}, the rule no longer applies to {run.Target:target}. "
                        + $"{language.Retell(reason).TrimEnd('.'):reason}"
                )
            )
            : null;

        AlertEvidence Stating(double chance, Saying statement) =>
            new(forecast.Location, run.ReferenceDate, chance, statement)
            {
                Source = new(run.Dataset, run.Target, run.Step, run.AsOf, run.Id, run.Edition, run.Simulated),
                Datum = new(run.Step, forecast.NewestDatum, forecast.NewestValue),
            };
    }

    /// <summary>That of a rule which needs no forecast, in each location that it watches.</summary>
    public static IEnumerable<AlertEvidence> Of(AlertRule rule, Snapshot snapshot, string target)
    {
        var signal = snapshot.Catalog[snapshot.Catalog.CountOf(target)];
        if (snapshot.StepsOf(signal.Name) is not [var step, ..])
        {
            return [];
        }

        var dataset = snapshot.Dataset;
        var source = new AlertSource(
            dataset.Name,
            target,
            step,
            snapshot.AsOf,
            Run: "",
            snapshot.Edition.Number,
            dataset.Simulated
        );
        var evidence =
            rule.Condition == AlertCondition.Unusual
                ? Detector
                    .Of(snapshot, signal.Name, step)
                    .Values.Select(each => OfFinding(each.Finding, signal, source))
                : snapshot
                    .Reviewed(signal.Name, step)
                    .Select(pair => OfCases(snapshot.PlaceOf(pair.Key).Name, pair.Key, pair.Value, signal, source));
        return evidence.OfType<AlertEvidence>().Where(each => rule.Watches(each.Location));
    }

    private static (double? Chance, string? Reason) ChanceIn(AlertRule rule, Outlook outlook) =>
        rule.Condition switch
        {
            AlertCondition.Level => (
                outlook.Level.Horizons?.Take(rule.Within).Last().Passing[(int)rule.Level!.Value - 1],
                outlook.Level.Reason
            ),
            AlertCondition.Growth => (outlook.Trend.ChanceOfGrowth, outlook.Trend.Reason),
            _ => (outlook.Beds?.ChanceOverCapacity, null),
        };

    // A missed report does not show that an outbreak is over.
    private static AlertEvidence? OfFinding(Finding finding, Signal signal, AlertSource source)
    {
        string Statement(Language language) =>
            finding.In(language, signal, source.Step).Comparison is var comparison && finding.Unusual
                ? language.Say($"In {finding.Name:place}, {source.Target:target} is unusually high: {comparison}")
                : language.Say($"In {finding.Name:place}, {source.Target:target} is not unusual: {comparison}");

        return finding.Surprise == Surprise.MissedReport
            ? null
            : new(finding.Location, finding.Date, finding.Unusual ? 1 : 0, Statement)
            {
                Source = source,
                Datum = new(source.Step, finding.Date, finding.Observed),
            };
    }

    // The last two weeks or months count, so that a case which is reported late, or between two nights, is not missed.
    private static AlertEvidence? OfCases(
        string? name,
        string location,
        Series series,
        Signal signal,
        AlertSource source
    )
    {
        var reported = Enumerable
            .Range(0, series.Count)
            .Select(index => (Date: series.DateAt(index), Value: series.Values[index]))
            .Where(point => !double.IsNaN(Detector.Usable(point.Value)))
            .ToList();
        if (reported is not [.., var newest])
        {
            return null;
        }

        var step = source.Step == Step.Month ? Step.Month : Step.Week;
        var since = step.Add(newest.Date, -AlertChanges.PeriodsToClear);
        var cases = reported.FindAll(point => point.Date > since && Detector.Usable(point.Value) > 0);
        var (place, target) = (name ?? location, source.Target);
        if (cases is not [.., var (date, value)])
        {
            return new(location, newest.Date, 0, language =>
                language.Say(
                    $"In {place}, {target} was zero in the "
                        + $"{language.Periods(step, AlertChanges.PeriodsToClear):periods} to {newest.Date:date}"
                )
            )
            {
                Source = source,
            };
        }

        string Statement(Language language) =>
            language.During(source.Step, date) is var when && Series.BoundOf(value) is { } most
                ? language.Say($"In {place}, {target} was suppressed, at up to {most}, {when}")
                : language.Say($"In {place}, {target} was {signal.Amount(value, language):amount} {when}");

        return new(location, date, 1, Statement)
        {
            Source = source,
            Datum = new(source.Step, date, Detector.Usable(value)),
        };
    }
}

/// <summary>The run, or the state of the dataset, that evidence comes from.</summary>
internal sealed record AlertSource(
    DatasetName Dataset,
    TargetName Target,
    Step Step,
    DateOnly AsOf,
    string Run,
    int Edition,
    bool Simulated
);
