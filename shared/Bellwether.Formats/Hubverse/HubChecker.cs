using System.Text.RegularExpressions;
using Bellwether.Core;

namespace Bellwether.Formats.Hubverse;

/// <param name="Line">0 for a fault of the whole file.</param>
internal sealed record HubFault(int Line, string Cause)
{
    public override string ToString() => Line > 0 ? $"line {Line}: {Cause}" : Cause;
}

/// <summary>
/// Holds a submission against a hub's <c>tasks.json</c>, and against the rules that the hubs check beside it.
/// </summary>
internal sealed partial class HubChecker(HubConfig config, HubMapping mapping)
{
    private const int FaultsListed = 10;

    /// <summary>The round that a file's name begins with.</summary>
    public HubRound RoundOf(string path) => config.RoundOn(RoundIdOf(path));

    /// <summary>Throws an error that lists the first faults, if there is any.</summary>
    public void Check(string path, IReadOnlyList<HubRow> rows)
    {
        List<HubFault> faults = rows.Count == 0 ? [new(0, "it has no rows")] : [.. Faults(RoundIdOf(path), rows)];
        if (faults.Count > 0)
        {
            throw Refusal(path, faults);
        }
    }

    [GeneratedRegex(@"^(\d{4}-\d\d-\d\d|\w+)-[\w+]+-[\w+]+\.(csv|parquet)(\.gz)?$")]
    private static partial Regex FileName();

    // A wrong target is weighed most, so that a task is held to the rules of the target that it names.
    private static ModelTask NearestRules(HubRound round, HubTask task) =>
        round.Tasks.MinBy(rules => rules.Mismatches(task).Sum(column => column == HubTask.TargetColumn ? 10 : 1))!;

    /// <summary>
    /// A required value must stand beside every combination of the other columns that is forecast. A set of tasks may
    /// be left out whole, unless each of its columns has required values.
    /// </summary>
    private static IEnumerable<HubFault> MissingTasks(HubRound round, ModelTask rules, IReadOnlyList<HubTask> given)
    {
        var chosen = round.Columns.Except([round.DateColumn ?? "", .. HubTask.EndColumns]).ToList();
        if (given.Count == 0 && chosen.Where(column => rules[column].All.Any()).All(IsRequired))
        {
            return rules.Targets.Select(target => new HubFault(0, $"the target {target.Name} is required"));
        }

        return from column in chosen.Where(IsRequired)
            from alike in given.GroupBy(task => task.KeyIn(chosen.Except([column])))
            from lacking in rules[column].Required.Except(alike.Select(task => task[column]))
            select new HubFault(0, $"the {column} {lacking} is required beside {alike.First()}");

        bool IsRequired(string column) => rules[column].Required.Count > 0;
    }

    private string RoundIdOf(string path) =>
        FileName().Match(Path.GetFileName(path)) is { Success: true } named
            ? named.Groups[1].Value
            : throw Refusal(path, [new(0, "its name must be like 2025-01-11-team-model.csv")]);

    private BellwetherException Refusal(string path, List<HubFault> faults)
    {
        var listed = string.Concat(faults.Take(FaultsListed).Select(fault => $"\n  {fault}"));
        return BellwetherException.BadData(
            $"{path} has {Text.Count(faults.Count, "fault")} under {config.Name}:{listed}"
        );
    }

    private List<HubFault> Faults(string roundId, IReadOnlyList<HubRow> rows)
    {
        var round = config.RoundOn(roundId);
        var checkers = round.Tasks.ToDictionary(rules => rules, rules => new TaskChecker(round, rules, mapping));
        List<HubFault> faults = [];
        List<(ModelTask Rules, HubRow Row)> listed = [];
        foreach (var task in rows.GroupBy(row => row.Task))
        {
            var rules = NearestRules(round, task.Key);
            var date = task.Key[round.DateColumn ?? ""];
            var isOfAnotherRound = date != roundId && round.Ids.Contains(date);
            if ((isOfAnotherRound ? round.DateColumn : rules.Mismatches(task.Key).FirstOrDefault()) is { } column)
            {
                faults.Add(new(task.First().Line, $"'{task.Key[column]}' is not a {column} that this round takes"));
                continue;
            }

            faults.AddRange(checkers[rules].Faults(task.Key, [.. task]));
            listed.AddRange(task.Select(row => (rules, row)));
        }

        var byRules = listed.ToLookup(each => each.Rules, each => each.Row);
        foreach (var rules in round.Tasks)
        {
            faults.AddRange(MissingTasks(round, rules, [.. byRules[rules].Select(row => row.Task).Distinct()]));
        }

        return [.. faults, .. SamplePaths.Faults(byRules)];
    }
}
