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
    // Only the team can say these.
    private static readonly string[] TeamsOwn =
    [
        "team_name",
        "team_abbr",
        "model_contributors",
        "website_url",
        "license",
    ];

    private readonly string _name;
    private readonly Dictionary<string, object?> _fields;

    /// <param name="team">YAML, or JSON.</param>
    public HubMetadata(string name, string team, IReadOnlyDictionary<string, object?> model)
    {
        _name = name;
        try
        {
            _fields = new DeserializerBuilder()
                .WithAttemptingUnquotedStringTypeDeserialization()
                .Build()
                .Deserialize<Dictionary<string, object?>?>(team)
                ?? [];
        }
        catch (YamlException fault)
        {
            throw BellwetherException.BadData(
                $"{name}, line {fault.Start.Line}: this is not YAML with a field on each line. ({fault.Message})"
            );
        }

        _fields = _fields.UnionBy(model, field => field.Key).ToDictionary();
        if (TeamsOwn.Where(field => _fields.GetValueOrDefault(field) is null).ToList() is [_, ..] lacking)
        {
            throw BellwetherException.BadData($"{name}: it lacks {string.Join(", ", lacking)}.");
        }

        ModelId = $"{_fields["team_abbr"]}-{_fields["model_abbr"]}";
        if (!Identifier().IsMatch(ModelId))
        {
            throw BellwetherException.BadData(
                $"{name}: team_abbr and model_abbr may have only letters, digits, _ and +."
            );
        }
    }

    /// <summary><c>team-model</c>, which names the files and their folder.</summary>
    public string ModelId { get; }

    public string ToYaml() =>
        new SerializerBuilder()
            .WithQuotingNecessaryStrings(quoteYaml1_1Strings: true)
            .WithNewLine("\n")
            .Build()
            .Serialize(_fields);

    /// <summary>
    /// Holds the fields against a hub's <c>model-metadata-schema.json</c>. References to other files are not followed.
    /// </summary>
    public async Task CheckAsync(string schemaName, string schemaText, CancellationToken cancel)
    {
        JsonSchema schema;
        try
        {
            schema = OutsideReference().IsMatch(schemaText)
                ? throw new InvalidOperationException("It refers to another file.")
                : await JsonSchema.FromJsonAsync(schemaText, cancel);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            throw BellwetherException.BadData($"{schemaName}: it cannot be read as a JSON schema. {fault.Message}");
        }

        if (schema.Validate(JsonSerializer.Serialize(_fields)) is { Count: > 0 } faults)
        {
            var listed = faults.Select(fault =>
                Regex.Replace(fault.ToString().Replace("#/", ""), @"[\s{}]+", " ").Trim()
            );
            throw BellwetherException.BadData($"{_name} does not fit {schemaName}: {string.Join("; ", listed)}.");
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9_+]+-[A-Za-z0-9_+]+\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"""\$ref""\s*:\s*""[^#]")]
    private static partial Regex OutsideReference();
}
