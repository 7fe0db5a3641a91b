using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;

namespace Bellwether.Core.Alerts;

internal enum AlertKind
{
    Fired,
    Cleared,
}

/// <summary>The reported value that an alert rests on.</summary>
internal sealed record AlertDatum(Step Step, DateOnly Date, double Value);

/// <param name="Id">The same however often the event is worked out or sent.</param>
/// <param name="ReferenceDate">The forecast's; for a rule on what was reported, the end of that period.</param>
/// <param name="Run">Empty for a rule on what was reported.</param>
internal sealed record AlertEvent(
    string Id,
    DatasetName Dataset,
    string Rule,
    TargetName Target,
    LocationCode Location,
    AlertKind Kind,
    DateOnly ReferenceDate,
    DateOnly AsOf,
    string Run,
    double Chance,
    string Reason
)
{
    /// <inheritdoc cref="AlertRule.Generation"/>
    public int Generation { get; init; }

    /// <summary>It counts one alert's events from 1. In formats 1 and 2 it is 0.</summary>
    public int Sequence { get; init; }

    /// <summary>The day on which it was worked out. Formats 1 and 2 do not say.</summary>
    public DateOnly? JudgedOn { get; init; }

    /// <summary>The id of an event whose data or run no longer stand, and which this one replaces.</summary>
    public string? Corrects { get; init; }

    public AlertDatum? Datum { get; init; }

    /// <summary>That of the dataset, when it was judged.</summary>
    public int? Edition { get; init; }

    /// <summary>Its reason in each other language, by code. It is stored, and never served.</summary>
    public IReadOnlyDictionary<string, string>? Translations { get; init; }

    /// <summary>The same event with this as its reason.</summary>
    public AlertEvent Because(Saying reason) =>
        this with
        {
            Reason = reason(Language.English),
            Translations = Language
                .All.Where(language => !language.IsEnglish)
                .ToDictionary(language => language.Code, language => reason(language)),
        };

    /// <summary>
    /// As it is served. One that was stored without the language is said from the figures that it has.
    /// </summary>
    public AlertEvent In(Language language) =>
        this with
        {
            Reason = language.IsEnglish ? Reason : Translations?.GetValueOrDefault(language.Code) ?? Briefly(language),
            Translations = null,
        };

    /// <summary>What one alert's events have in common.</summary>
    public (string Rule, int Generation, string Target, string Location) Subject() =>
        (Rule, Generation, Target, Location);

    private string Briefly(Language language) =>
        Kind == AlertKind.Fired
            ? language.Say($"In {Location:place}, the rule {Rule:rule} fired for {Target:target} on {AsOf:date}.")
            : language.Say($"In {Location:place}, the rule {Rule:rule} cleared for {Target:target} on {AsOf:date}.");
}
