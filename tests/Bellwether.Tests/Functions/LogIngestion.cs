using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Functions;

/// <summary>Application Insights' ingestion endpoint on loopback. It keeps what would go to the traces table.</summary>
internal sealed class LogIngestion : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Loopback _server;

    public LogIngestion() => _server = new(ReceiveAsync);

    /// <summary>Settings that send the exporter here, and keep it from every other address and from the disk.</summary>
    public Dictionary<string, string> SettingsIn(Sandbox sandbox) =>
        new(sandbox.Environment)
        {
            ["APPLICATIONINSIGHTS_CONNECTION_STRING"] =
                $"InstrumentationKey={Guid.Empty};IngestionEndpoint={_server.Address};LiveEndpoint={_server.Address}",
            ["APPLICATIONINSIGHTS_AUTHENTICATION_STRING"] = "",
            ["APPLICATIONINSIGHTS_STATSBEAT_DISABLED"] = "true",
            ["APPLICATIONINSIGHTS_SDKSTATS_DISABLED"] = "true",
            ["APPLICATIONINSIGHTS_SDKSTATS_DISABLED_ALL"] = "true",
            ["OTEL_BLRP_SCHEDULE_DELAY"] = "100",
            ["TMPDIR"] = sandbox.Folder,
        };

    /// <summary>Waits for this many lines that begin with these words, and fails if fewer come.</summary>
    public async Task ExpectAsync(string words, int count = 1)
    {
        for (var waits = 0; waits < 300 && Arrived() < count; waits++)
        {
            await Task.Delay(100, Cancel);
        }

        Assert.True(Arrived() >= count, $"{Arrived()} of {count} '{words}' arrived, in:\n{string.Join('\n', _lines)}");

        int Arrived() => _lines.Count(line => line.StartsWith(words, StringComparison.Ordinal));
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        var request = context.Request;
        using var body = new StreamReader(
            request.Headers.ContentEncoding == "gzip"
                ? new GZipStream(request.Body, CompressionMode.Decompress)
                : request.Body
        );
        while (await body.ReadLineAsync() is { Length: > 0 } line)
        {
            var item = JsonDocument.Parse(line).RootElement;
            if (item.TextAt("data.baseType") == "MessageData")
            {
                _lines.Enqueue(item.TextAt("data.baseData.message"));
            }
        }

        await context.Response.WriteAsync("{}");
    }
}
