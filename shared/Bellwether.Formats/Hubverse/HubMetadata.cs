using System.Text.Json;
using System.Text.RegularExpressions;
using Bellwether.Core;
using NJsonSchema;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Bellwether.Formats.Hubverse;

/// <summary>A model's metadata file: what the team says of itself, over what is known of the model.</summary>
internal sealed partial class HubMetadata
{
    private const string DesignatedTargets = "designated_targets";
    private const string IsBaseline = "baseline_model";

    private readonly string _name;
    private readonly Dictionary<string, object?> _fields;

    private HubMetadata(string name, Dictionary<string, object?> fields)
    {
        (_name, _fields) = (name, fields);
        ModelId = $"{fields["team_abbr"]}-{fields["model_abbr"]}";
        if (!Identifier().IsMatch(ModelId))
        {
            throw Fault("team_abbr and model_abbr may have only letters, digits, _ and +");
        }
    }

    /// <summary><c>team-model</c>, which names the files and their folder.</summary>
    public string ModelId { get; }

    /// <summary>Reads the team's own fields, from YAML or JSON.</summary>
    public static Dictionary<string, object?> ReadTeam(string name, string text, IEnumerable<string> required)
    {
        Dictionary<string, object?> fields;
        try
        {
            var reader = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build();
            fields = reader.Deserialize<Dictionary<string, object?>?>(text) ?? [];

            // A name is text even where it looks like a number, as +1 does.
            var asWritten = new Deserializer().Deserialize<Dictionary<string, object?>?>(text) ?? [];
            foreach (var key in asWritten.Keys.Intersect(["team_name", "team_abbr", "model_name", "model_abbr"]))
            {
                fields[key] = asWritten[key];
            }
        }
        catch (YamlException fault)
        {
            throw BellwetherException.BadData(
                $"{name}, line {fault.Start.Line}: this is not YAML with a field on each line. ({fault.Message})"
            );
        }

        var lacking = required.Where(field => fields.GetValueOrDefault(field) is null).ToList();
        return lacking is []
            ? fields
            : throw BellwetherException.BadData($"{name}: it lacks {string.Join(", ", lacking)}.");
    }

    /// <summary>Reads a hub's <c>model-metadata-schema.json</c>. References to other files are not followed.</summary>
    public static async Task<JsonSchema> ReadSchemaAsync(string name, string text, CancellationToken cancel)
    {
        try
        {
            return OutsideReference().IsMatch(text)
                ? throw new InvalidOperationException("It refers to another file.")
                : await JsonSchema.FromJsonAsync(text, cancel);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            throw BellwetherException.BadData($"{name}: it cannot be read as a JSON schema. {fault.Message}");
        }
    }

    /// <summary>The team's fields, and those of the model's that the team has not given and the schema takes.</summary>
    public static HubMetadata Of(
        string name,
        IReadOnlyDictionary<string, object?> team,
        IReadOnlyDictionary<string, object?> model,
        JsonSchema? schema
    )
    {
        var wanted = model.Where(field => field.Key == "model_abbr" || Takes(schema, field.Key));
        return new(name, team.UnionBy(wanted, field => field.Key).ToDictionary());
    }

    public string ToYaml() =>
        new SerializerBuilder()
            .WithQuotingNecessaryStrings(quoteYaml1_1Strings: true)
            .WithNewLine("\n")
            .Build()
            .Serialize(_fields);

    /// <summary>Throws if the fields do not fit the schema or the hub's targets. Returns warnings.</summary>
    public List<string> Check(string schemaName, JsonSchema? schema, HubConfig config)
    {
        CheckDesignation(config);

        // The hubs added these two in 2026, so a copy of a schema may be older than they are.
        var newer = _fields.Keys.Intersect([DesignatedTargets, IsBaseline]).Where(key => !Takes(schema, key)).ToList();
        var rest = _fields.ExceptBy(newer, field => field.Key).ToDictionary();
        if (schema?.Validate(JsonSerializer.Serialize(rest)) is { Count: > 0 } faults)
        {
            var listed = faults.Select(fault => Layout().Replace(fault.ToString().Replace("#/", ""), " ").Trim());
            throw BellwetherException.BadData($"{_name} does not fit {schemaName}: {string.Join("; ", listed)}.");
        }

        var warnings = newer.ConvertAll(field => $"{schemaName} lacks {field}. See that the hub's current one has it.");
        if (schema is null)
        {
            warnings.Add($"There is no {schemaName}, so the metadata were checked only for the fields that hubs need.");
        }

        if (_fields.GetValueOrDefault(IsBaseline) is true && _fields.GetValueOrDefault("designated_model") is true)
        {
            warnings.Add($"{_name}: the hubs ask that a baseline model not be designated.");
        }

        return warnings;
    }

    private static bool Takes(JsonSchema? schema, string field) =>
        schema is not { AllowAdditionalProperties: false } || schema.ActualProperties.ContainsKey(field);

    [GeneratedRegex(@"^[A-Za-z0-9_+]+-[A-Za-z0-9_+]+\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"""\$ref""\s*:\s*""[^#]")]
    private static partial Regex OutsideReference();

    [GeneratedRegex(@"[\s{}]+")]
    private static partial Regex Layout();

    private void CheckDesignation(HubConfig config)
    {
        if (_fields.GetValueOrDefault(IsBaseline) is not (null or bool))
        {
            throw Fault($"{IsBaseline} must be true or false");
        }

        IEnumerable<object?> designated = _fields.GetValueOrDefault(DesignatedTargets) switch
        {
            null => [],
            List<object?> several => several,
            var one => [one],
        };
        if (designated.Select(target => $"{target}").Except(config.Targets).FirstOrDefault() is { } unknown)
        {
            throw Fault($"{DesignatedTargets} has '{unknown}', which {config.Name} does not list");
        }
    }

    private BellwetherException Fault(string cause) => BellwetherException.BadData($"{_name}: {cause}.");
}
