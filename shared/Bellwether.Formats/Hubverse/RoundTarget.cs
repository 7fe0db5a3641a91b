using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Formats.Hubverse;

/// <summary>One of a hub's targets in one round: its dates, its unit, and the tasks that a forecast answers.</summary>
internal sealed class RoundTarget
{
    private readonly HubRound _round;
    private readonly HubMapping _mapping;
    private readonly DateOnly _date;
    private readonly DateOnly _horizonZero;

    private RoundTarget(HubRound round, DateOnly date, HubMapping mapping, ModelTask rules, HubTarget target)
    {
        (_round, _date, _mapping) = (round, date, mapping);
        (Rules, Target) = (rules, target);
        Step = target.Step
            ?? throw BellwetherException.BadData($"'{target.Name}' has no horizons, so it cannot be written.");
        var daysToHorizonZero = mapping.HorizonZeroEndsIn(round, rules)
            ?? throw BellwetherException.BadData(
                "This hub's weeks end on another weekday than its rounds, and tasks.json does not say which week is "
                    + "horizon 0. Add horizon_zero_ends to the mapping: the days from a "
                    + "round's date to that week's end."
            );
        _horizonZero = date.AddDays(daysToHorizonZero);
    }

    public ModelTask Rules { get; }

    public HubTarget Target { get; }

    public Step Step { get; }

    /// <summary>
    /// The end of the first period to forecast: the first listed that ends less than a week before the round's date.
    /// Earlier ones have been published.
    /// </summary>
    public DateOnly FirstEnd =>
        Rules[HubTask.HorizonColumn]
            .All.Select(horizon => Step.Add(_horizonZero, (int)HubRow.Number(horizon)))
            .Where(end => _date.DaysSince(end) < 7)
            .DefaultIfEmpty(_horizonZero)
            .Min();

    /// <summary>Null if the round does not list the target.</summary>
    public static RoundTarget? Find(HubRound round, DateOnly date, HubMapping mapping, string name) =>
        round.Find(name) is var (rules, target) ? new(round, date, mapping, rules, target) : null;

    /// <summary>The unit in which the hub wants it, which the signal's must convert to.</summary>
    public HubUnit UnitFor(TargetMapping source)
    {
        var unit = source.HubUnit
            ?? HubUnit.Read(Target.Units)
            ?? throw BellwetherException.BadData(
                $"The hub gives the unit of '{Target.Name}' as '{Target.Units}'. "
                    + $"Say in the mapping what that is, as hub_unit: {HubUnit.Choices}."
            );
        return source.Unit.ConvertsTo(unit)
            ? unit
            : throw BellwetherException.BadData(
                $"{source.Signal} is mapped as a {source.Unit.Quantity.Name()} and '{Target.Name}' is a "
                    + $"{unit.Quantity.Name()}. One cannot be made from the other."
            );
    }

    /// <summary>The task for one of our locations and the period that ends on a date. It may not be listed.</summary>
    public HubTask TaskFor(string location, DateOnly end) => TaskFor(Target.Name, location, end);

    /// <summary>The task of another target that goes with this one and has no horizon, such as its peak.</summary>
    public HubTask SeasonTaskFor(string target, string location) => TaskFor(target, location, end: null);

    /// <summary>The weeks among which the hub asks for the peak; null unless this round lies in their season.</summary>
    public (DateOnly First, DateOnly Last)? PeakWeeks(string? target)
    {
        var ids = _round.Find(target ?? "")?.Rules.Outputs.GetValueOrDefault(HubRow.Pmf)?.Ids.All ?? [];
        var weeks = ids.Select(id => Dates.Parse(id, "a peak week in tasks.json")).ToList();
        return
            weeks.Count > 0
            && _date <= weeks.Max()
            && weeks.Max() < _date.AddYears(1)
            && _date > weeks.Min().AddMonths(-4)
            ? (weeks.Min(), weeks.Max())
            : null;
    }

    private HubTask TaskFor(string target, string location, DateOnly? end)
    {
        return new(_round.Columns, [.. _round.Columns.Select(ValueIn)]);

        string ValueIn(string column) =>
            column switch
            {
                HubTask.TargetColumn => target,
                HubTask.LocationColumn => CodeOf(location),
                HubTask.HorizonColumn => end is { } date
                    ? Text.Exact((double)date.DaysSince(_horizonZero) / Step.Rules().UsualDays)
                    : "",
                _ when column == _round.DateColumn => _date.Iso(),
                _ when HubTask.EndColumns.Contains(column) => end?.Iso() ?? "",
                _ => ChoiceIn(column),
            };
    }

    /// <summary>The rules for a task's output of one type; null if the round does not take it.</summary>
    public OutputRule? RuleFor(HubTask task, string outputType) =>
        _round.Tasks.FirstOrDefault(rules => !rules.Mismatches(task).Any())?.Outputs.GetValueOrDefault(outputType);

    // Without a mapping, "El Paso" and "el-paso" are still one place.
    private string CodeOf(string location)
    {
        var listed = Rules[HubTask.LocationColumn];
        if (_mapping.Locations.TryGetValue(location, out var mapped) || listed.Admits(location))
        {
            return mapped ?? location;
        }

        var alike = listed.All.Where(code => Text.Hyphenated(code) == Text.Hyphenated(location)).ToList();
        return alike is [var only] ? only : location;
    }

    private string ChoiceIn(string column) =>
        _mapping.Columns.GetValueOrDefault(column)
        ?? Rules[column].All.ToList() switch
        {
            [] => "",
            [var only] => only,
            var several => throw BellwetherException.BadData(
                $"The hub's column {column} may be {string.Join(", ", several)}. "
                    + "Say which under columns in the mapping."
            ),
        };
}
