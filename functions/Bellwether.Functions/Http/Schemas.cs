using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Models;

namespace Bellwether.Functions.Http;

/// <summary>A JSON schema for each record and enum that the routes serialise, under its own name.</summary>
internal sealed class Schemas
{
    private const string Folder = "#/components/schemas/";

    private static readonly JsonSerializerOptions Described = new(Json.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        NumberHandling = JsonNumberHandling.Strict,
    };

    private readonly Queue<Type> _waiting = new();

    /// <summary>Those of some types, and of every type that they hold.</summary>
    public static SortedDictionary<string, JsonNode> Of(IEnumerable<Type> roots)
    {
        var (schemas, done) = (new Schemas(), new HashSet<Type>());
        var byName = new SortedDictionary<string, JsonNode>(StringComparer.Ordinal);
        roots.ToList().ForEach(schemas._waiting.Enqueue);
        while (schemas._waiting.TryDequeue(out var type))
        {
            if (done.Add(type))
            {
                byName.Add(type.Name, type == typeof(Figures) ? schemas.AnyModelsFigures() : schemas.Export(type));
            }
        }

        return byName;
    }

    public static JsonObject ReferenceTo(Type type) => new() { ["$ref"] = Folder + type.Name };

    // A null is left out and not written, so a field is required exactly if it cannot be null.
    private static JsonObject WithoutNulls(JsonObject schema, JsonTypeInfo info)
    {
        schema.Remove("default");
        if (schema["type"] is JsonArray types)
        {
            schema["type"] = types.GetValues<string>().First(type => type != "null");
        }

        if (schema.ContainsKey("properties"))
        {
            var required = info.Properties.Where(property => property is { IsGetNullable: false, Get: not null });
            schema["required"] = new JsonArray([.. required.Select(property => JsonValue.Create(property.Name))]);
        }

        return schema;
    }

    private JsonObject AnyModelsFigures()
    {
        var kinds = typeof(ModelCatalog).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Figures)));
        return new()
        {
            ["anyOf"] = new JsonArray([.. kinds.OrderBy(type => type.Name, StringComparer.Ordinal).Select(Include)]),
        };
    }

    private JsonNode Export(Type root) =>
        Described.GetJsonSchemaAsNode(
            root,
            new()
            {
                TreatNullObliviousAsNonNullable = true,
                TransformSchemaNode = (context, node) => Transform(context, node, root),
            }
        );

    private JsonObject Transform(JsonSchemaExporterContext context, JsonNode node, Type root)
    {
        var type = Nullable.GetUnderlyingType(context.TypeInfo.Type) ?? context.TypeInfo.Type;
        var hasOwnSchema = type.IsEnum || context.TypeInfo.Kind == JsonTypeInfoKind.Object;
        if (hasOwnSchema && !context.Path.IsEmpty)
        {
            return Include(type);
        }

        return node switch
        {
            _ when type == typeof(RawJson) => Include(typeof(Figures)),
            _ when type.IsAssignableTo(typeof(Name)) => new() { ["type"] = "string" },
            _ when type == typeof(Quantiles) => new()
            {
                ["type"] = "array",
                ["items"] = new JsonObject { ["type"] = "number" },
                ["minItems"] = Quantiles.Count,
                ["maxItems"] = Quantiles.Count,
            },

            // The exporter's own references start from the type, and ours from the whole document.
            JsonObject repeat when repeat["$ref"]?.GetValue<string>() is ['#', .. var path] => new()
            {
                ["$ref"] = Folder + root.Name + path,
            },
            JsonObject schema => WithoutNulls(schema, context.TypeInfo),

            // Many tools do not know that the schema "true" means anything at all.
            _ => [],
        };
    }

    private JsonObject Include(Type type)
    {
        _waiting.Enqueue(type);
        return ReferenceTo(type);
    }
}
