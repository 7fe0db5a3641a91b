using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;

namespace Bellwether.Core.Alerts;

internal enum AlertCondition
{
    /// <summary>Reaching the rule's level.</summary>
    Level,
    Growth,

    /// <summary>Beds passing the capacity.</summary>
    Capacity,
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
    public string InWords() =>
        Condition switch
        {
            AlertCondition.Level => $"{Level?.InWords()} within {Text.Count(Within, "period")}",
            AlertCondition.Growth => "growth",
            _ => "more beds than the capacity",
        };

    /// <summary>Null if the forecast cannot say.</summary>
    public double? ChanceIn(LocationForecast forecast) =>
        Locations.Count > 0 && !Locations.Contains(forecast.Location.Value)
            ? null
            : Condition switch
            {
                AlertCondition.Level => forecast
                    .Outlook?.Level.Horizons?.Take(Within)
                    .Last()
                    .Passing[(int)Level!.Value - 1],
                AlertCondition.Growth => forecast.Outlook?.Trend.ChanceOfGrowth,
                _ => forecast.Outlook?.Beds?.ChanceOverCapacity,
            };

    /// <summary>
    /// What a new forecast does to an alert whose last event was <paramref name="last"/>; null if nothing. So that it
    /// does not flap, it clears only below half the rule's chance, and not within two weeks or months of firing.
    /// </summary>
    public AlertEvent? After(AlertEvent? last, RunHeader run, LocationForecast forecast)
    {
        if (ChanceIn(forecast) is not { } chance || run.ReferenceDate <= last?.ReferenceDate)
        {
            return null;
        }

        var isOpen = last?.Kind == AlertKind.Fired;
        var mayClear =
            isOpen
            && run.ReferenceDate >= (run.Step == Step.Month ? Step.Month : Step.Week).Add(last!.ReferenceDate, 2);
        if (isOpen ? !mayClear || chance >= Chance / 2 : chance < Chance)
        {
            return null;
        }

        var reason =
            $"{(run.Simulated ? "Simulated data. " : "")}In {forecast.Name ?? forecast.Location}, the chance of "
            + $"{InWords()} "
            + $"for {Target} is {OutlookWords.Chance(chance)}; the rule "
            + $"{(isOpen ? $"clears below {Text.Percent(Chance / 2)}" : $"fires at {Text.Percent(Chance)}")}.";
        var id = Text.Digest(run.Dataset, Name, forecast.Location, run.ReferenceDate.Iso());
        return new(
            id,
            run.Dataset,
            Name,
            Target,
            forecast.Location,
            isOpen ? AlertKind.Cleared : AlertKind.Fired,
            run.ReferenceDate,
            run.AsOf,
            run.Id,
            chance,
            reason
        );
    }
}

internal enum AlertKind
{
    Fired,
    Cleared,
}

/// <param name="Id">The same however often the event is worked out or sent.</param>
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
);
