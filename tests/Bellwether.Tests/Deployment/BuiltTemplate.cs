using System.Text.Json;

namespace Bellwether.Tests.Deployment;

/// <summary>The ARM template that <c>infra/check</c> builds from the Bicep files.</summary>
internal static class BuiltTemplate
{
    public static JsonElement Root()
    {
        var path = Path.Combine(Repository, "infra", "obj", "main.json");
        Assert.True(File.Exists(path), "The template is not built. Run tests/run, which builds it.");
        return JsonDocument.Parse(File.ReadAllText(path)).RootElement;
    }

    /// <summary>What a template makes of one type, without what it only refers to.</summary>
    public static List<JsonElement> Resources(this JsonElement template, string type)
    {
        var resources = template.At("resources");
        var all =
            resources.ValueKind == JsonValueKind.Array
                ? resources.EnumerateArray()
                : resources.EnumerateObject().Select(named => named.Value);
        return
        [
            .. all.Where(resource => resource.TextAt("type") == type && !resource.TryGetProperty("existing", out _)),
        ];
    }

    /// <summary>The call of a module: its parameters and its template.</summary>
    public static JsonElement Call(this JsonElement template, string module) =>
        template.Resources("Microsoft.Resources/deployments").Single(call => call.TextAt("name") == module);

    public static JsonElement Module(this JsonElement template, string module) =>
        template.Call(module).At("properties.template");

    public static List<string> Texts(this JsonElement array) => [.. array.EnumerateArray().Select(item => $"{item}")];

    /// <summary>Each log alert's query, by the alert's name.</summary>
    public static Dictionary<string, string> LogAlerts() =>
        Root()
            .Module("alerts")
            .At("variables.alerts")
            .EnumerateArray()
            .ToDictionary(alert => alert.TextAt("name"), alert => string.Join(" | ", alert.At("steps").Texts()));
}
