using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Signals;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// Holds a submission against a hub's <c>tasks.json</c>, and against the rules that the hubs check beside it.
/// </summary>
internal sealed partial class HubChecker(HubConfig config)
{
    // R's default tolerance, which the hubs' own check uses.
    private const double SumTolerance = 1.5e-8;
    private const int FaultsListed = 10;

    /// <summary>Throws an error that lists the first faults, if there is any.</summary>
    public void Check(string name, IReadOnlyList<HubRow> rows)
    {
        var faults = Faults(Path.GetFileName(name), rows).ToList();
        if (faults.Count > 0)
        {
            var listed = faults
                .Take(FaultsListed)
                .Select(fault => $"\n  {(fault.Line > 0 ? $"line {fault.Line}: " : "")}{fault.Cause}");
            throw BellwetherException.BadData(
                $"{name} has {Text.Count(faults.Count, "fault")} under {config.Name}:{string.Concat(listed)}"
            );
        }
    }

    [GeneratedRegex(@"^(\d{4}-\d\d-\d\d)-[\w+]+-[\w+]+\.(csv|parquet)(\.gz)?$")]
    private static partial Regex FileName();

    private static string? RowFault(HubRow row, ModelTask task)
    {
        var (value, rule) = (HubRow.Number(row.Value), task.Outputs.GetValueOrDefault(row.OutputType));
        var signal = row.OutputType == "pmf" ? "" : HubTargets.SignalOf(row.Task.Target) ?? "";
        return rule is null ? $"{row.Task} takes {string.Join(" or ", task.Outputs.Keys)}, not '{row.OutputType}'"
            : (
                rule.Samples is { } samples
                    ? row.OutputTypeId.Length == 0 || row.OutputTypeId.Length > samples.LongestId
                    : !rule.Ids.Admits(HubConfig.Canonical(row.OutputTypeId))
            )
                ? $"'{row.OutputTypeId}' is no {row.OutputType} id of {row.Task}"
            : !double.IsFinite(value) ? $"the value '{row.Value}' is not a number"
            : value < rule.Least || value > rule.Most || (SignalNames.IsShare(signal) && value > 1)
                ? $"the value {row.Value} is out of range for {row.Task}"
            : rule.IsWhole && !double.IsInteger(value) ? $"the value {row.Value} must be a whole number"
            : signal != "" && value >= UsStates.WithCode(row.Task.Location)?.Population
                ? $"the value {row.Value} is not below the population of {row.Task.Location}"
            : null;
    }

    private static IEnumerable<string> TaskFaults(HubTask task, ModelTask rules, IEnumerable<HubRow> rows)
    {
        if (
            task.Horizon != ""
            && Dates.Parse(task.ReferenceDate, "reference_date").AddDays(7 * (int)HubRow.Number(task.Horizon)).Iso()
                is var end
            && end != task.TargetEndDate
        )
        {
            yield return $"{task} must end on {end}, not {task.TargetEndDate}";
        }

        var outputs = rows.ToLookup(row => row.OutputType);
        foreach (
            var (type, rule) in rules.Outputs.Where(output => output.Value.IsRequired || outputs.Contains(output.Key))
        )
        {
            var ids = outputs[type]
                .Select(row => rule.Samples is null ? HubConfig.Canonical(row.OutputTypeId) : row.OutputTypeId)
                .ToList();
            var values = outputs[type]
                .OrderBy(row => HubRow.Number(row.OutputTypeId))
                .Select(row => HubRow.Number(row.Value))
                .ToList();
            var cause =
                ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice
                    ? $"has the {type} {twice} twice"
                : rule.Ids.Required.Except(ids).FirstOrDefault() is { } lacking ? $"lacks the {type} {lacking}"
                : rule.Samples is { } samples && (ids.Count < samples.Fewest || ids.Count > samples.Most)
                    ? $"has {ids.Count} samples, and needs {samples.Fewest} to {samples.Most}"
                : type is "quantile" or "cdf" && !values.SequenceEqual(values.Order())
                    ? "has values that fall as the level rises"
                : type == "pmf" && Math.Abs(values.Sum() - 1) > SumTolerance
                    ? $"has probabilities that sum to {Text.Exact(values.Sum())}"
                : null;
            if (cause is not null)
            {
                yield return $"{task} {cause}";
            }
        }
    }

    // Wherever a target is forecast at all, each column's required values must be. The end date follows from the
    // others.
    private static IEnumerable<string> RequiredFaults(ModelTask rules, IReadOnlyList<HubTask> given) =>
        from column in HubTask.Columns.Except(["target_end_date"])
        where rules.Ids[column].Required.Count > 0
        let others = HubTask.Columns.Except([column, "target_end_date"]).ToList()
        from alike in given.GroupBy(task => string.Join(' ', others.Select(other => task[other]))).DefaultIfEmpty()
        where alike is not null || column == "target"
        from lacking in rules.Ids[column].Required.Except(alike?.Select(task => task[column]) ?? [])
        select $"the {column} {lacking} is required{(alike is null ? "" : $" beside {alike.First()}")}";

    private IEnumerable<(int Line, string Cause)> Faults(string name, IReadOnlyList<HubRow> rows)
    {
        if (rows.Count == 0 || FileName().Match(name) is not { Success: true } named)
        {
            yield return (0, rows.Count == 0 ? "it has no rows" : "its name must be like 2025-01-11-team-model.csv");
            yield break;
        }

        var round = config.RoundOn(named.Groups[1].Value);
        List<(ModelTask Rules, IGrouping<HubTask, HubRow> Rows)> matched = [];
        foreach (var task in rows.GroupBy(row => row.Task))
        {
            var (line, rules) = (
                task.First().Line,
                round.Tasks.MinBy(candidate =>
                    candidate.Mismatches(task.Key).Sum(column => column == "target" ? 10 : 1)
                )!
            );
            if (
                (
                    task.Key.ReferenceDate != named.Groups[1].Value
                        ? "reference_date"
                        : rules.Mismatches(task.Key).FirstOrDefault()
                ) is
                { } column
            )
            {
                yield return (line, $"'{task.Key[column]}' is not a {column} that this round takes");
                continue;
            }

            matched.Add((rules, task));
            foreach (
                var fault in task.Select(row => (row.Line, RowFault(row, rules)))
                    .Concat(TaskFaults(task.Key, rules, task).Select(cause => (line, (string?)cause)))
            )
            {
                if (fault.Item2 is { } cause)
                {
                    yield return (fault.Item1, cause);
                }
            }
        }

        // A sample is one path: its id stays within one model task, and one value of the columns that hold along it.
        var paths =
            from task in matched
            from row in task.Rows
            where task.Rules.Outputs.GetValueOrDefault(row.OutputType)?.Samples is not null
            group (
                task.Rules,
                string.Join(
                    ' ',
                    task.Rules.Outputs[row.OutputType].Samples!.Together.Select(column => row.Task[column])
                )
            ) by row.OutputTypeId into path
            where path.Distinct().Count() > 1
            select $"the sample '{path.Key}' spans more than one location or target";
        foreach (
            var cause in round
                .Tasks.SelectMany(rules =>
                    RequiredFaults(rules, [.. matched.Where(task => task.Rules == rules).Select(task => task.Rows.Key)])
                )
                .Concat(paths)
        )
        {
            yield return (0, cause);
        }
    }
}
