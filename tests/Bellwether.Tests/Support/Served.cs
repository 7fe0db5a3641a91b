using System.Net.Http.Json;
using System.Text.Json;
using Bellwether.Cli.Hosting;
using Bellwether.Pipeline;

namespace Bellwether.Tests.Support;

/// <summary>The function app on a loopback port, and a client for it.</summary>
internal sealed class Served(Archives archives, LocalHost host) : IAsyncDisposable
{
    public string Address => host.Address;

    public HttpClient Http { get; } = new() { BaseAddress = new($"{host.Address}/api/v1/") };

    public Task<JsonElement> GetAsync(string route) => ReadAsync(Http.GetAsync(route, Cancel));

    public Task<JsonElement> PostAsync(string route, object body) =>
        ReadAsync(Http.PostAsJsonAsync(route, body, Cancel));

    public Task<JsonElement> PostFileAsync(string route, string text) =>
        ReadAsync(Http.PostAsync(route, new StringContent(text), Cancel));

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await host.DisposeAsync();
        archives.Dispose();
    }

    private static async Task<JsonElement> ReadAsync(Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        var body = await response.Content.ReadAsStringAsync(Cancel);
        Assert.True(response.IsSuccessStatusCode, body);
        return JsonDocument.Parse(body).RootElement;
    }
}

internal static class JsonPaths
{
    /// <summary>Follows a path such as <c>forecasts.0.location</c>.</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(json, (node, step) =>
                node.ValueKind == JsonValueKind.Array ? node[int.Parse(step, provider: null)] : node.GetProperty(step)
            );

    public static JsonElement Parsed(this RawJson json) => JsonElement.Parse(Json.Write(json));

    public static string TextAt(this JsonElement json, string path) => json.At(path).ToString();

    public static double NumberAt(this JsonElement json, string path) => json.At(path).GetDouble();

    public static JsonElement[] ItemsAt(this JsonElement json, string path) => [.. json.At(path).EnumerateArray()];
}
