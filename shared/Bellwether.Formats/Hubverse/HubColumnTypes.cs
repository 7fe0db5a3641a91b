using System.Text.Json;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// The type of each column of a hub's files, as the hubverse works it out from all rounds of <c>tasks.json</c>.
/// </summary>
internal static class HubColumnTypes
{
    private const string IdColumn = "output_type_id";

    public static Dictionary<string, HubColumnType> In(JsonElement config)
    {
        var tasks = config
            .GetProperty("rounds")
            .EnumerateArray()
            .SelectMany(round => round.GetProperty("model_tasks").EnumerateArray())
            .ToList();
        var outputs = tasks
            .SelectMany(task => task.GetProperty("output_type").EnumerateObject())
            .Select(output => output.Value)
            .ToList();
        var types = tasks
            .SelectMany(task => task.GetProperty("task_ids").EnumerateObject())
            .GroupBy(column => column.Name, column => column.Value)
            .ToDictionary(column => column.Key, column => Widest(column.SelectMany(TypesOfValues)));
        types["value"] = Widest(
            outputs.Select(output => Named(output.GetProperty("value"), "type") ?? HubColumnType.Double)
        );
        types[IdColumn] = Named(config, "output_type_id_datatype") ?? Widest(outputs.SelectMany(TypesOfIds));
        return types;
    }

    private static IEnumerable<HubColumnType> TypesOfIds(JsonElement output) =>
        output.TryGetProperty("output_type_id_params", out var samples)
            ? [Named(samples, "type") ?? HubColumnType.Character]
        : output.TryGetProperty(IdColumn, out var ids) ? TypesOfValues(ids)
        : [];

    private static IEnumerable<HubColumnType> TypesOfValues(JsonElement allowed) =>
        from list in allowed.EnumerateObject()
        where list.Value.ValueKind == JsonValueKind.Array
        from value in list.Value.EnumerateArray()
        where value.ToString() is not ("NA" or "")
        select value.ValueKind == JsonValueKind.Number
            ? value.TryGetInt32(out _)
                ? HubColumnType.Integer
                : HubColumnType.Double
            : value.ToString() is [_, _, _, _, '-', _, _, '-', _, _]
                ? HubColumnType.Date
                : HubColumnType.Character;

    // Dates beside numbers can only be text.
    private static HubColumnType Widest(IEnumerable<HubColumnType> types) =>
        types.Distinct().ToList() switch
        {
            [] => HubColumnType.Character,
            [_, _, ..] several when several.Contains(HubColumnType.Date) => HubColumnType.Character,
            var some => some.Max(),
        };

    private static HubColumnType? Named(JsonElement parent, string member) =>
        parent.TryGetProperty(member, out var name)
        && Enum.TryParse<HubColumnType>(name.ToString(), ignoreCase: true, out var type)
            ? type
            : null;
}
