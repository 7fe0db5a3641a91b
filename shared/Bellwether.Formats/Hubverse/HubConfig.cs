using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Calendar;

namespace Bellwether.Formats.Hubverse;

/// <summary>A hub's <c>tasks.json</c>, in versions 2 to 6 of the hubverse schema.</summary>
internal sealed record HubConfig(string Name, IReadOnlyList<HubRound> Rounds)
{
    private Dictionary<string, HubColumnType> Types { get; init; } = [];

    public IEnumerable<string> Targets =>
        Rounds.SelectMany(round => round.Tasks).SelectMany(task => task.Targets).Select(each => each.Name).Distinct();

    public static HubConfig Read(string name, Stream json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            List<HubRound> rounds = [.. document.RootElement.GetProperty("rounds").EnumerateArray().Select(RoundOf)];
            return rounds is [_, ..] && rounds.All(round => round is { Tasks.Count: > 0, Ids.Count: > 0 })
                ? new(name, rounds) { Types = HubColumnTypes.In(document.RootElement) }
                : throw NoConfig();
        }
        catch (JsonException fault)
        {
            throw BellwetherException.BadData($"{name}, line {fault.LineNumber + 1}: this is not valid JSON.");
        }
        catch (Exception fault) when (fault is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw NoConfig();
        }

        BellwetherException NoConfig() =>
            BellwetherException.BadData(
                $"{name}: it is not a hub's tasks.json, with rounds, model_tasks, task_ids and output_type."
            );
    }

    public HubColumnType TypeOf(string column) => Types.GetValueOrDefault(column, HubColumnType.Character);

    public HubRound RoundOn(string id) =>
        Rounds.FirstOrDefault(round => round.Ids.Contains(id))
        ?? throw BellwetherException.BadData(
            $"{Name} has no round with the reference date {id}; its last is "
                + $"{Rounds.SelectMany(round => round.Ids).Max(StringComparer.Ordinal)}. "
                + "Get the hub's current file, or pass --reference-date."
        );

    /// <summary>
    /// The date of the round that is under way on a day. Rounds are taken to go on weekly from the last that is listed.
    /// </summary>
    public DateOnly RoundAfter(DateOnly day)
    {
        var newest = Rounds[^1];
        var weekday = Dates.Parse(newest.Ids[^1], "the date of the hub's last round").DayOfWeek;
        var takesFilesOnItsDate = newest.Window?.End >= 0;
        return (takesFilesOnItsDate ? day : day.AddDays(1)).EndOfWeek(weekday);
    }

    /// <summary>A number as it is compared: 0.150 is 0.15, and 0.15000000000000002 is not.</summary>
    public static string Canonical(string id) =>
        HubRow.Number(id) is var number and not double.NaN ? Text.Exact(number) : id;

    private static HubRound RoundOf(JsonElement round)
    {
        List<ModelTask> tasks = [.. round.GetProperty("model_tasks").EnumerateArray().Select(TaskOf)];
        var id = Part(round, "round_id")?.GetString();
        var isNamed = Part(round, "round_id_from_variable")?.GetBoolean() == false;
        var dateColumn = HubTask
            .RoundColumns.Prepend(isNamed ? null : id)
            .FirstOrDefault(column => column is not null && tasks.Any(task => task.Ids.ContainsKey(column)));
        var dates = tasks.SelectMany(task => task[dateColumn ?? ""].All).Distinct().Order(StringComparer.Ordinal);
        var due = Part(round, "submissions_due");
        (int, int)? window = Part(due, "relative_to") is null
            ? null
            : (due!.Value.GetProperty("start").GetInt32(), due.Value.GetProperty("end").GetInt32());
        return new(tasks, dateColumn, isNamed ? [id ?? ""] : [.. dates], window);
    }

    private static ModelTask TaskOf(JsonElement task)
    {
        var ids = task.GetProperty("task_ids").EnumerateObject().ToDictionary(id => id.Name, id => AllowedIn(id.Value));
        var outputs = task.GetProperty("output_type")
            .EnumerateObject()
            .ToDictionary(output => output.Name, output => RuleOf(output.Value, ids.Keys));
        var described = Part(task, "target_metadata")?.EnumerateArray().Select(TargetOf) ?? [];
        var listed = ids.GetValueOrDefault(HubTask.TargetColumn, Allowed.Nothing)
            .All.Select(name => new HubTarget(name, "", Step.Week));
        return new(ids, outputs, [.. described.UnionBy(listed, target => target.Name)]);
    }

    private static HubTarget TargetOf(JsonElement target)
    {
        var name = Part(Part(target, "target_keys"), HubTask.TargetColumn) ?? target.GetProperty("target_id");
        var timeUnit = Part(target, "time_unit")?.GetString();
        var step = Enum.GetValues<Step>().Cast<Step?>().FirstOrDefault(each => each?.Name() == timeUnit);
        return new(name.ToString(), Part(target, "target_units")?.GetString() ?? "", step);
    }

    // Before version 4, an output was required if any of its ids was; samples said so among their parameters.
    private static OutputRule RuleOf(JsonElement output, IEnumerable<string> columns)
    {
        var value = output.GetProperty("value");
        var samples = Part(output, "output_type_id_params");
        var ids = AllowedIn(Part(output, "output_type_id"));
        return new(
            ids,
            IsRequired: (Part(output, "is_required") ?? Part(samples, "is_required"))?.GetBoolean()
                ?? ids.Required.Count > 0,
            IsWhole: value.GetProperty("type").GetString() == "integer",
            Least: Part(value, "minimum")?.GetDouble() ?? double.NegativeInfinity,
            Most: Part(value, "maximum")?.GetDouble() ?? double.PositiveInfinity,
            samples is { } given ? SampleRuleOf(given, columns) : null
        );
    }

    private static SampleRule SampleRuleOf(JsonElement samples, IEnumerable<string> columns) =>
        new(
            samples.GetProperty("min_samples_per_task").GetInt32(),
            samples.GetProperty("max_samples_per_task").GetInt32(),
            Part(samples, "max_length")?.GetInt32() ?? int.MaxValue,
            Part(samples, "compound_taskid_set") is null ? [.. columns] : [.. ValuesIn(samples, "compound_taskid_set")]
        );

    private static Allowed AllowedIn(JsonElement? values) =>
        new(ValuesIn(values, "required"), ValuesIn(values, "optional"));

    private static HashSet<string> ValuesIn(JsonElement? parent, string name) =>
        [.. Part(parent, name)?.EnumerateArray().Select(AsWritten) ?? []];

    private static string AsWritten(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number ? Text.Exact(value.GetDouble())
        : value.ToString() == "NA" ? ""
        : value.ToString();

    private static JsonElement? Part(JsonElement? parent, string name) =>
        parent is { } element && element.TryGetProperty(name, out var part) && part.ValueKind != JsonValueKind.Null
            ? part
            : null;
}
