using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bellwether.Formats.Containers;
using Bellwether.Functions.Http;
using NJsonSchema;

namespace Bellwether.Tests.Functions;

public class OpenApiTests
{
    [Fact]
    public async Task Every_operations_real_answer_fits_its_description_with_no_field_left_out()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync(
            "d",
            new SimulatedSeasons(seed: 1, states: 2, weeks: 30).Csv(releases: 3) + "2026-01-21,50,2026-01-17,,\n"
        );
        await sandbox.RunAsync($"train d --model seir --target flu-admissions {Outbreaks.QuickSeir}");
        await sandbox.RunAsync("refresh");
        await using var api = await sandbox.ServeAsync();
        var document = await api.GetAsync("openapi.json");
        var operations = document
            .At("paths")
            .EnumerateObject()
            .SelectMany(
                path => path.Value.EnumerateObject(),
                (path, verb) => (Path: path.Name, Verb: verb.Name, Described: verb.Value)
            )
            .ToList();

        Assert.Equal(33, operations.Count);

        // The report is a page. It has tests of its own, as have the routes for files and editors.
        foreach (
            var (path, verb, described) in operations.Where(each =>
                !each.Path.EndsWith("report", StringComparison.Ordinal)
                && each.Path != "/api/v1/forecast"
                && !EditorTests.Routes.Any(route => each.Path == $"/api/v1/{route.Path}")
            )
        )
        {
            var route =
                path.Replace("{dataset}", "d")
                + (
                    described.ItemsAt("parameters").Any(parameter => parameter.TextAt("name") == "signal")
                        ? "?signal=flu-admissions"
                    : path.EndsWith("reproduction", StringComparison.Ordinal)
                    || path.EndsWith("nowcasts", StringComparison.Ordinal)
                    || path.EndsWith("season", StringComparison.Ordinal)
                        ? "?target=flu-admissions"
                    : ""
                );
            var body = JsonNode.Parse(
                path.EndsWith("scenarios", StringComparison.Ordinal)
                    ? """{"target":"flu-admissions","changes":[{"covariate":"transmission","scale":0.9}]}"""
                    : """{"target":"flu-admissions"}"""
            )!;
            var answer = await (verb == "get" ? api.GetAsync(route) : api.PostAsync(route, body));
            using var refused = await api.Http.SendAsync(
                new(new(verb), path.Replace("{dataset}", "d") + "?unknown=1"),
                Cancel
            );

            Assert.Empty(
                await FaultsAsync(document, described.At("responses.200.content.application/json.schema"), answer)
            );
            Assert.Empty(
                await FaultsAsync(
                    document,
                    described.At("responses.default.content.application/problem+json.schema"),
                    await refused.Content.ReadFromJsonAsync<JsonElement>(Cancel)
                )
            );
            Assert.Empty(
                verb == "get"
                    ? []
                    : await FaultsAsync(
                        document,
                        described.At("requestBody.content.application/json.schema"),
                        JsonSerializer.SerializeToElement(body)
                    )
            );
        }

        Assert.NotEmpty(
            await FaultsAsync(
                document,
                document.At("paths./api/v1/models.get.responses.200.content.application/json.schema"),
                await api.GetAsync("health")
            )
        );
    }

    // The dashboard's types are made from this copy.
    [Fact]
    public void The_description_in_the_repository_is_the_one_that_is_served()
    {
        var path = Path.Combine(Repository, "functions", "openapi.json");
        var served = JsonSerializer.Serialize(OpenApi.Document, UserJson.Options) + "\n";
        if (Environment.GetEnvironmentVariable("BELLWETHER_WRITE_OPENAPI") is not null)
        {
            File.WriteAllText(path, served);
        }

        Assert.True(served == File.ReadAllText(path), "Run this test with BELLWETHER_WRITE_OPENAPI=1 to renew it.");
    }

    private static async Task<string[]> FaultsAsync(JsonElement document, JsonElement reference, JsonElement answer)
    {
        var schema = JsonNode.Parse(
            $$"""{"allOf":[{{reference}}],"definitions":{{document.At("components.schemas")}}}""".Replace(
                "#/components/schemas/",
                "#/definitions/"
            )
        )!;
        Close(schema);
        return
        [
            .. (await JsonSchema.FromJsonAsync(schema.ToJsonString(), Cancel))
                .Validate(answer.ToString())
                .Select(fault => fault.ToString()),
        ];

        // Clients must allow new fields, so the description does; here a field that it lacks is a failure.
        static void Close(JsonNode? node)
        {
            if (node is JsonObject parts)
            {
                parts.Select(part => part.Value).ToList().ForEach(Close);
                _ =
                    parts.ContainsKey("required")
                    && parts.ContainsKey("properties")
                    && parts.TryAdd("additionalProperties", false);
            }
        }
    }
}
