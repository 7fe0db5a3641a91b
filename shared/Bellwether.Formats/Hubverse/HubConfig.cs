using System.Text.Json;
using Bellwether.Core;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// The values that a column must and may have. With neither, the column does not apply and stays empty.
/// </summary>
internal sealed record Allowed(IReadOnlySet<string> Required, IReadOnlySet<string> Optional)
{
    public bool Admits(string value) =>
        Required.Count + Optional.Count == 0 ? value == "" : Required.Contains(value) || Optional.Contains(value);
}

/// <param name="Together">The task columns that are the same along one sample path.</param>
internal sealed record SampleRule(int Fewest, int Most, int LongestId, IReadOnlyList<string> Together);

/// <param name="IsRequired">Whether every task that is forecast at all must have this output.</param>
internal sealed record OutputRule(
    Allowed Ids,
    bool IsRequired,
    bool IsWhole,
    double Least,
    double Most,
    SampleRule? Samples
);

internal sealed record ModelTask(
    IReadOnlyDictionary<string, Allowed> Ids,
    IReadOnlyDictionary<string, OutputRule> Outputs
)
{
    public IEnumerable<string> Mismatches(HubTask task) =>
        HubTask.Columns.Where(column => !Ids[column].Admits(task[column]));
}

/// <param name="Window">The first and last day on which a file is taken, counted from the reference date.</param>
internal sealed record HubRound(IReadOnlyList<ModelTask> Tasks, (int Start, int End)? Window);

/// <summary>A hub's <c>tasks.json</c>, in versions 2 to 6 of the hubverse schema.</summary>
internal sealed record HubConfig(string Name, IReadOnlyList<HubRound> Rounds)
{
    public static HubConfig Read(string name, Stream json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return new(
                name,
                [.. document.RootElement.GetProperty("rounds").EnumerateArray().Select(round => RoundOf(name, round))]
            );
        }
        catch (JsonException fault)
        {
            throw BellwetherException.BadData($"{name}, line {fault.LineNumber + 1}: this is not valid JSON.");
        }
        catch (Exception fault) when (fault is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw BellwetherException.BadData(
                $"{name}: it is not a hub's tasks.json, with rounds, model_tasks, task_ids and output_type."
            );
        }
    }

    private IEnumerable<string> ReferenceDates =>
        Rounds
            .SelectMany(round => round.Tasks)
            .Select(task => task.Ids["reference_date"])
            .SelectMany(dates => dates.Required.Union(dates.Optional));

    public HubRound RoundOn(string referenceDate) =>
        Rounds.FirstOrDefault(round => round.Tasks.Any(task => task.Ids["reference_date"].Admits(referenceDate)))
        ?? throw BellwetherException.BadData(
            $"{Name} has no round with the reference date {referenceDate}; its last is "
                + $"{ReferenceDates.Max(StringComparer.Ordinal)}. "
                + "Get the hub's current file, or pass --reference-date."
        );

    /// <summary>A number as it is compared: 0.150 is 0.15, and 0.15000000000000002 is not.</summary>
    public static string Canonical(string id) =>
        HubRow.Number(id) is var number and not double.NaN ? Text.Exact(number) : id;

    private static HubRound RoundOf(string name, JsonElement round) =>
        new(
            [.. round.GetProperty("model_tasks").EnumerateArray().Select(task => TaskOf(name, task))],
            Part(round, "submissions_due") is { } due && Part(due, "relative_to") is not null
                ? (due.GetProperty("start").GetInt32(), due.GetProperty("end").GetInt32())
                : null
        );

    private static ModelTask TaskOf(string name, JsonElement task)
    {
        var ids = task.GetProperty("task_ids").EnumerateObject().ToDictionary(id => id.Name, id => AllowedIn(id.Value));
        return ids.Keys.ToHashSet().SetEquals(HubTask.Columns)
            ? new(
                ids,
                task.GetProperty("output_type")
                    .EnumerateObject()
                    .ToDictionary(output => output.Name, output => RuleOf(output.Value))
            )
            : throw BellwetherException.BadData(
                $"{name}: its tasks have the columns {string.Join(", ", ids.Keys)}, "
                    + $"and CDC's hubs have {string.Join(", ", HubTask.Columns)}."
            );
    }

    // Before version 4, an output was required if any of its ids was; samples said so among their parameters.
    private static OutputRule RuleOf(JsonElement output)
    {
        var (value, samples, ids) = (
            output.GetProperty("value"),
            Part(output, "output_type_id_params"),
            AllowedIn(Part(output, "output_type_id"))
        );
        return new(
            ids,
            (Part(output, "is_required") ?? Part(samples, "is_required"))?.GetBoolean() ?? ids.Required.Count > 0,
            value.GetProperty("type").GetString() == "integer",
            Part(value, "minimum")?.GetDouble() ?? double.NegativeInfinity,
            Part(value, "maximum")?.GetDouble() ?? double.PositiveInfinity,
            samples is { } given
                ? new(
                    given.GetProperty("min_samples_per_task").GetInt32(),
                    given.GetProperty("max_samples_per_task").GetInt32(),
                    Part(given, "max_length")?.GetInt32() ?? int.MaxValue,
                    [.. ValuesIn(given, "compound_taskid_set").Intersect(HubTask.Columns)]
                )
                : null
        );
    }

    private static Allowed AllowedIn(JsonElement? values) =>
        new(ValuesIn(values, "required"), ValuesIn(values, "optional"));

    private static HashSet<string> ValuesIn(JsonElement? parent, string name) =>
        Part(parent, name) is { } list
            ?
            [
                .. list.EnumerateArray()
                    .Select(value =>
                        value.ValueKind == JsonValueKind.Number ? Text.Exact(value.GetDouble()) : value.ToString()
                    ),
            ]
            : [];

    private static JsonElement? Part(JsonElement? parent, string name) =>
        parent is { } element && element.TryGetProperty(name, out var part) && part.ValueKind != JsonValueKind.Null
            ? part
            : null;
}
