using System.Reflection;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

/// <summary>
/// The OpenAPI 3.1 description, made from the triggers' attributes, the table of operations, and the types that are
/// serialised.
/// </summary>
internal static class OpenApi
{
    public static object Document { get; } = new
    {
        openapi = "3.1.0",
        info = new
        {
            title = "Bellwether",
            version = "1",
            description = "Epidemic forecasts that say why.",
        },
        security = new[] { new Dictionary<string, string[]> { ["key"] = [] } },
        paths = Triggers()
            .GroupBy(route => $"/{route.Trigger.Route}")
            .OrderBy(path => path.Key, StringComparer.Ordinal)
            .ToDictionary(
                path => path.Key,
                path =>
                    path.ToDictionary(route => route.Trigger.Methods![0], route => Describe(route.Name, route.Trigger))
            ),
        components = new
        {
            securitySchemes = new
            {
                key = new
                {
                    type = "apiKey",
                    @in = "header",
                    name = "x-functions-key",
                },
                editor = new
                {
                    type = "apiKey",
                    @in = "header",
                    name = Editors.Header,
                },
            },
            schemas = Schemas.Of(
                Operation
                    .All.Values.SelectMany(operation => new[] { operation.Answer, operation.Body })
                    .OfType<Type>()
                    .Where(type => type != typeof(string) && type != typeof(byte[]))
                    .Append(typeof(Problem))
            ),
        },
    };

    private static IEnumerable<(string Name, HttpTriggerAttribute Trigger)> Triggers() =>
        from method in typeof(OpenApi).Assembly.GetTypes().SelectMany(type => type.GetMethods())
        where method.IsDefined(typeof(FunctionAttribute)) && method.DeclaringType != typeof(DashboardRoutes)
        from trigger in method.GetParameters()[0].GetCustomAttributes<HttpTriggerAttribute>()
        select (method.Name, trigger);

    private static object Describe(string name, HttpTriggerAttribute trigger)
    {
        var operation = Operation.All[name];
        var answers =
            operation.Answer == typeof(string)
                ? new() { ["text/html"] = new { schema = new { type = "string" } } }
                : Content("application/json", operation.Answer);
        if (operation.Parameters.Contains("format"))
        {
            answers["text/csv"] = new { schema = new { type = "string" } };
        }

        return new
        {
            operationId = name,
            summary = operation.Summary,
            security = operation.IsForEditors ? [new Dictionary<string, string[]> { ["editor"] = [] }]
            : trigger.AuthLevel == AuthorizationLevel.Anonymous ? Array.Empty<object>()
            : null,
            parameters = operation
                .Parameters.Select(parameter => Parameter(parameter, "query"))
                .Concat(trigger.Route!.Contains("{dataset}") ? [Parameter("dataset", "path")] : []),
            requestBody = operation.Body is { } body
                ? new
                {
                    required = true,
                    content = body == typeof(byte[])
                        ? new() { ["application/octet-stream"] = new { } }
                        : Content("application/json", body),
                }
                : null,
            responses = new Dictionary<string, object>
            {
                ["200"] = new { description = operation.Summary, content = answers },
                ["default"] = new
                {
                    description = "An RFC 9457 problem",
                    content = Content("application/problem+json", typeof(Problem)),
                },
            },
        };

        static object Parameter(string parameter, string place) =>
            new
            {
                name = parameter,
                @in = place,
                required = place == "path",
                description = Operation.Meanings[parameter],
                schema = new { type = parameter == "limit" ? "integer" : "string" },
            };

        static Dictionary<string, object> Content(string media, Type type) =>
            new() { [media] = new { schema = Schemas.ReferenceTo(type) } };
    }
}
