using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;

namespace Bellwether.Core.Alerts;

internal enum AlertCondition
{
    /// <summary>Being at the rule's level, or reaching it.</summary>
    Level,
    Growth,

    /// <summary>Beds passing the capacity.</summary>
    Capacity,
    Unusual,
    AnyCase,
}

/// <summary>It fires for a location when a condition's chance is at least <paramref name="Chance"/>.</summary>
/// <param name="Locations">Empty for all.</param>
/// <param name="Within">For a level, how many of the first horizons count.</param>
internal sealed record AlertRule(
    string Name,
    TargetName Target,
    IReadOnlyList<string> Locations,
    AlertCondition Condition,
    ActivityLevel? Level,
    double Chance,
    int Within
)
{
    /// <summary>True if it watches every signal that measures disease, those that come later included.</summary>
    public bool? IsForAllDiseases { get; init; }

    /// <summary>It counts the earlier rules of this name that had alerts, so that they are not this one's.</summary>
    public int Generation { get; init; }

    /// <summary>False if it watches what was reported, and so needs no forecast.</summary>
    public bool NeedsForecast() => Condition is not (AlertCondition.Unusual or AlertCondition.AnyCase);

    public bool Watches(string location) => Locations.Count == 0 || Locations.Contains(location);

    public bool Made(AlertEvent alert) => alert.Rule == Name && alert.Generation == Generation;

    /// <param name="step">Null where it is not known, as for a rule on several signals.</param>
    public string InWords(Language language, Step? step) =>
        Condition switch
        {
            AlertCondition.Level when step is { } known => language.Say(
                $"{language.Level(Level!.Value):level} within {language.Periods(known, Within):periods}"
            ),
            AlertCondition.Level => $"{language.Level(Level!.Value)} within {Text.Count(Within, "horizon")}",
            AlertCondition.Growth => language.Say("growth"),
            AlertCondition.Capacity => language.Say("more beds than the capacity"),
            AlertCondition.Unusual => language.Say("an unusually high value"),
            _ => language.Say("any case"),
        };
}
