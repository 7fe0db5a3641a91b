using Bellwether.Core.Calendar;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// The values that a column must and may have. With neither, the column does not apply and stays empty.
/// </summary>
internal sealed record Allowed(IReadOnlySet<string> Required, IReadOnlySet<string> Optional)
{
    public static Allowed Nothing { get; } = new(new HashSet<string>(), new HashSet<string>());

    public IEnumerable<string> All => Required.Union(Optional);

    public bool Admits(string value) =>
        Required.Count + Optional.Count == 0 ? value == "" : Required.Contains(value) || Optional.Contains(value);
}

/// <param name="CompoundColumns">
/// The columns that may divide the tasks into separate paths. A team may use fewer, as when one path covers every
/// location.
/// </param>
internal sealed record SampleRule(int Fewest, int Most, int LongestId, IReadOnlyList<string> CompoundColumns);

/// <param name="IsRequired">Whether every task that is forecast at all must have this output.</param>
internal sealed record OutputRule(
    Allowed Ids,
    bool IsRequired,
    bool IsWhole,
    double Least,
    double Most,
    SampleRule? Samples
);

/// <param name="Name">The target's value in the target column, or its id in a hub with no such column.</param>
/// <param name="Units">In the hub's own words.</param>
/// <param name="Step">What its horizons count; null if they count nothing that we forecast by.</param>
internal sealed record HubTarget(string Name, string Units, Step? Step);

/// <summary>A set of tasks that share their rules.</summary>
internal sealed record ModelTask(
    IReadOnlyDictionary<string, Allowed> Ids,
    IReadOnlyDictionary<string, OutputRule> Outputs,
    IReadOnlyList<HubTarget> Targets
)
{
    public Allowed this[string column] => Ids.GetValueOrDefault(column, Allowed.Nothing);

    /// <summary>The columns in which a task has a value that is not listed here.</summary>
    public IEnumerable<string> Mismatches(HubTask task) =>
        task.Columns.Where(column => !this[column].Admits(task[column]));
}

/// <param name="DateColumn">The task column that holds a round's date; null if there is none.</param>
/// <param name="Ids">What a file's name may begin with: the dates, or the one name of a round that has none.</param>
/// <param name="Window">The first and last day on which a file is taken, counted from the round's date.</param>
internal sealed record HubRound(
    IReadOnlyList<ModelTask> Tasks,
    string? DateColumn,
    IReadOnlyList<string> Ids,
    (int Start, int End)? Window
)
{
    /// <summary>The task columns: those that CDC's hubs have in their usual order, or else in the hub's.</summary>
    public IReadOnlyList<string> Columns { get; } = InWritingOrder([.. Tasks.SelectMany(task => task.Ids.Keys)]);

    /// <summary>The rules for a target, which are the first that list it.</summary>
    public (ModelTask Rules, HubTarget Target)? Find(string target) =>
        Tasks
            .SelectMany(
                rules => rules.Targets,
                (rules, listed) => ((ModelTask Rules, HubTarget Target)?)(rules, listed)
            )
            .FirstOrDefault(found => found?.Target.Name == target);

    private static string[] InWritingOrder(string[] listed) =>
        listed.ToHashSet().SetEquals(HubTask.UsualColumns) ? HubTask.UsualColumns : [.. listed.Distinct()];
}
