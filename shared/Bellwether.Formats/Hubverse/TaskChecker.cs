using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Formats.Hubverse;

/// <summary>Checks the rows of one task at a time, for the tasks that share a set of rules.</summary>
internal sealed class TaskChecker(HubRound round, ModelTask rules, HubMapping mapping)
{
    // R's default tolerance, which the hubs' own check uses.
    private const double SumTolerance = 1.5e-8;

    // Where it is not known, the first task sets it, so that the end dates at least agree with each other.
    private int? _horizonZeroEnds = mapping.HorizonZeroEndsIn(round, rules);

    public List<HubFault> Faults(HubTask task, IReadOnlyList<HubRow> rows)
    {
        var outputs = rows.ToLookup(row => row.OutputType);
        var ofTask = rules
            .Outputs.Where(output => output.Value.IsRequired || outputs.Contains(output.Key))
            .Select(output => OutputFault(output.Key, output.Value, [.. outputs[output.Key]]))
            .Prepend(EndDateFault(task))
            .OfType<string>()
            .Select(cause => new HubFault(rows[0].Line, $"{task} {cause}"));
        var ofRows =
            from row in rows
            let cause = RowFault(row)
            where cause is not null
            select new HubFault(row.Line, cause);
        return [.. ofRows, .. ofTask];
    }

    private static string? OutputFault(string type, OutputRule rule, List<HubRow> rows)
    {
        var ids = rows.ConvertAll(row =>
            rule.Samples is null ? HubConfig.Canonical(row.OutputTypeId) : row.OutputTypeId
        );
        if (ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
        {
            return $"has the {type} {twice} twice";
        }

        if (rule.Ids.Required.Except(ids).FirstOrDefault() is { } lacking)
        {
            return $"lacks the {type} {lacking}";
        }

        if (rule.Samples is { } samples && (ids.Count < samples.Fewest || ids.Count > samples.Most))
        {
            return $"has {ids.Count} samples, and needs {samples.Fewest} to {samples.Most}";
        }

        List<double> values =
        [
            .. rows.OrderBy(row => HubRow.Number(row.OutputTypeId)).Select(row => HubRow.Number(row.Value)),
        ];
        return type switch
        {
            _ when rows.Count == 0 => $"lacks the {type}",
            HubRow.Quantile or HubRow.Cdf when !values.SequenceEqual(values.Order()) =>
                "has values that fall as the level rises",
            HubRow.Pmf when Math.Abs(values.Sum() - 1) > SumTolerance =>
                $"has probabilities that sum to {Text.Exact(values.Sum())}",
            _ => null,
        };
    }

    private string? EndDateFault(HubTask task)
    {
        var step = rules.Targets.FirstOrDefault(target => task.Target == "" || target.Name == task.Target)?.Step;
        if (step is null || round.DateColumn is null || task.Horizon == "" || task.EndDate == "")
        {
            return null;
        }

        var end = Dates.Parse(task.EndDate, "an end date");
        var roundDate = Dates.Parse(task[round.DateColumn], round.DateColumn);
        var daysOn = step.Value.Rules().UsualDays * (int)HubRow.Number(task.Horizon);
        _horizonZeroEnds ??= end.DaysSince(roundDate) - daysOn;
        var expected = roundDate.AddDays(_horizonZeroEnds.Value + daysOn);
        return end == expected ? null : $"must end on {expected.Iso()}, not {task.EndDate}";
    }

    private string? RowFault(HubRow row)
    {
        if (rules.Outputs.GetValueOrDefault(row.OutputType) is not { } rule)
        {
            return $"{row.Task} takes {string.Join(" or ", rules.Outputs.Keys)}, not '{row.OutputType}'";
        }

        var isListed = rule.Samples is { } samples
            ? row.OutputTypeId.Length > 0 && row.OutputTypeId.Length <= samples.LongestId
            : rule.Ids.Admits(HubConfig.Canonical(row.OutputTypeId));
        if (!isListed)
        {
            return $"'{row.OutputTypeId}' is no {row.OutputType} id of {row.Task}";
        }

        return HubRow.Number(row.Value) switch
        {
            var value when !double.IsFinite(value) => $"the value '{row.Value}' is not a number",
            var value when value < rule.Least || value > rule.Most => OutOfRange(row),
            var value when rule.IsWhole && !double.IsInteger(value) => $"the value {row.Value} must be a whole number",
            var value => MappedFault(row, value),
        };
    }

    private static string OutOfRange(HubRow row) => $"the value {row.Value} is out of range for {row.Task}";

    // The bounds that are not in tasks.json.
    private string? MappedFault(HubRow row, double value)
    {
        if (row.OutputType is HubRow.Pmf or HubRow.Cdf || !mapping.Targets.TryGetValue(row.Task.Target, out var target))
        {
            return null;
        }

        var population = mapping.PopulationOf(row.Task.Location);
        var cap = target.CapFor(population);
        return target.HubUnit switch
        {
            { Quantity: Quantity.Share, Per: var whole } when value > whole => OutOfRange(row),
            { Quantity: Quantity.Count } when value >= population =>
                $"the value {row.Value} is not below the population of {row.Task.Location}",
            _ when row.OutputType == HubRow.Quantile && value > cap =>
                $"the value {row.Value} is above the hub's cap of {Text.Readable(cap)} for {row.Task}",
            _ => null,
        };
    }
}
