using System.Text.Json;
using System.Text.Json.Serialization;
using Bellwether.Core;
using Bellwether.Models.Simlr;

namespace Bellwether.Training.Simlr;

/// <summary>
/// Reads a user's policies and probability tables: a JSON object with an entry for each region or country, or
/// <c>default</c>.
/// </summary>
internal static class TablesFile
{
    private static readonly JsonSerializerOptions Strict = new(Json.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        ReadCommentHandling = JsonCommentHandling.Skip,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    };

    /// <summary>
    /// Complete tables for every key: the file's, over the paper's, over those of the key's country and the default.
    /// </summary>
    public static Dictionary<string, PolicyTables> Load(string? path)
    {
        var given = path is null ? [] : Read(path);
        var faults = given.SelectMany(pair => FaultsOf(pair.Value).Select(fault => $"{pair.Key}: {fault}")).ToList();
        return faults.Count > 0
            ? throw BellwetherException.BadData($"{path}: {string.Join("; ", faults)}.")
            : given
                .Keys.Union(PolicyTables.Published.Keys)
                .Order(StringComparer.Ordinal)
                .ToDictionary(
                    key => key,
                    key =>
                        PolicyTables
                            .KeysOf(key)
                            .SelectMany(each =>
                                new[] { given.GetValueOrDefault(each), PolicyTables.Published.GetValueOrDefault(each) }
                            )
                            .OfType<PolicyTables>()
                            .Aggregate((specific, general) => specific.Over(general))
                );
    }

    private static Dictionary<string, PolicyTables?> Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Dictionary<string, PolicyTables?>>(
                File.Exists(path)
                    ? File.ReadAllText(path)
                    : throw BellwetherException.BadData($"{path}: there is no such file."),
                Strict
            ) ?? [];
        }
        catch (JsonException fault)
        {
            throw BellwetherException.BadData(
                $"{path}, line {fault.LineNumber + 1}: {fault.Path} is not a known setting, is incomplete, "
                    + "or has the wrong form."
            );
        }
    }

    private static IEnumerable<string> FaultsOf(PolicyTables? tables) =>
        new (bool Holds, string Rule)[]
        {
            (tables?.Policies?.All(name => !string.IsNullOrEmpty(name)) ?? true, "policies must be names of signals"),
            (
                tables?.Willingness is null || (tables.Willingness.Length == 8 && tables.Willingness.All(IsChance)),
                "willingness must be eight chances, for 0 to 7 weeks"
            ),
            (
                tables?.NextChange is null
                    || (
                        tables.NextChange is [{ Length: 3 }, { Length: 3 }]
                        && tables.NextChange.SelectMany(rows => rows).All(IsTriple)
                    ),
                "nextChange must be 2 lists of 3 triples of chances, each summing to 1"
            ),
            (
                tables?.TrendChange?.All(row =>
                    row?.Changes is [>= -1 and <= 1, >= -1 and <= 1, >= -1 and <= 1] && IsTriple(row.Probabilities)
                )
                    ?? true,
                "each row of trendChange must have three changes of -1, 0 or 1, and three chances summing to 1"
            ),
            (
                tables?.Urgency is null
                    || (
                        tables.Urgency.Length >= 3
                        && tables.Urgency.All(row => row?.Cases >= 0 && IsTriple(row.Probabilities))
                    ),
                "urgency must have at least three rows, each with cases from 0 and three chances summing to 1"
            ),
            (
                new[] { tables?.BetaPrior, tables?.GammaPrior }.All(prior =>
                    prior is null or { Mean: >= 0, Deviation: >= 1e-12 }
                ),
                "a prior needs a mean from 0 and a deviation above 0"
            ),
        }
            .Where(check => !check.Holds)
            .Select(check => check.Rule);

    private static bool IsChance(double value) => value is >= 0 and <= 1;

    private static bool IsTriple(double[]? chances) =>
        chances is { Length: 3 } && chances.All(IsChance) && Math.Abs(chances.Sum() - 1) < 1e-6;
}
