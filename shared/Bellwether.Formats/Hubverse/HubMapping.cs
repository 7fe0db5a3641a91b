using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Formats.Hubverse;

/// <summary>How one of a hub's targets is made from a signal.</summary>
/// <param name="Unit">The signal's.</param>
/// <param name="HubUnit">The target's. Default: what <c>tasks.json</c> says.</param>
internal sealed record TargetMapping(string Signal, HubUnit Unit, HubUnit? HubUnit = null)
{
    /// <summary>Whether the target is left out, with a warning, where its model or data are missing.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Whether values are rounded, though <c>tasks.json</c> does not ask for it.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The largest quantile that the hub takes, in its own unit.</summary>
    public double? Cap { get; init; }

    /// <summary>The same, as a share of the location's population.</summary>
    public double? CapPerPerson { get; init; }

    /// <summary>The hub's target for the size of this one's peak.</summary>
    public string? PeakSize { get; init; }

    /// <summary>The hub's target for its week.</summary>
    public string? PeakWeek { get; init; }

    public double CapFor(double? population) =>
        Math.Min(Cap ?? double.MaxValue, CapPerPerson * population ?? double.MaxValue);
}

/// <summary>What must be known of a hub beside its <c>tasks.json</c>.</summary>
/// <param name="Targets">By the hub's names.</param>
internal sealed record HubMapping(IReadOnlyDictionary<string, TargetMapping> Targets)
{
    /// <summary>The days from a round's date to the end of horizon 0.</summary>
    public int? HorizonZeroEnds { get; init; }

    /// <summary>The hub's code for each of our locations that it writes differently.</summary>
    public IReadOnlyDictionary<string, string> Locations { get; init; } = new Dictionary<string, string>();

    /// <summary>The value to write in each further task column that offers a choice.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>The populations that the hub itself uses, by its codes.</summary>
    public Func<string, double?> PopulationOf { get; init; } = _ => null;

    /// <summary>The metadata that only the team can give.</summary>
    public IReadOnlyList<string> TeamFields { get; init; } = ["team_abbr"];

    /// <summary>
    /// <see cref="HorizonZeroEnds"/>, which is 0 by default. Where a hub's weeks end on another weekday than its rounds
    /// there is no default, since <c>tasks.json</c> does not say which week is horizon 0.
    /// </summary>
    public int? HorizonZeroEndsIn(HubRound round, ModelTask rules)
    {
        var weekdays = HubTask
            .EndColumns.Append(round.DateColumn ?? "")
            .SelectMany(column => rules[column].All)
            .Where(date => date != "")
            .Select(date => Dates.Parse(date, "a date in tasks.json").DayOfWeek);
        var isDaily = rules.Targets.Any(target => target.Step == Step.Day);
        return HorizonZeroEnds ?? (isDaily || weekdays.Distinct().Count() <= 1 ? 0 : null);
    }

    public void RequireTargetsIn(HubConfig config)
    {
        if (
            Targets.FirstOrDefault(target => !target.Value.IsOptional && !config.Targets.Contains(target.Key)) is
            { Key: { } lacking }
        )
        {
            throw BellwetherException.BadData(
                $"{config.Name} does not list '{lacking}'. Is it another hub's? "
                    + $"Its targets are {string.Join(", ", config.Targets.Select(name => $"'{name}'"))}."
            );
        }
    }
}
