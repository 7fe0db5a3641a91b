using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Bellwether.Tests.Functions;

/// <summary>
/// Starts the published worker process, and speaks to it over gRPC as the Functions host does: init, metadata, load,
/// invoke. Messages are written as JSON, and encoded with the descriptors inside the worker's own library.
/// </summary>
internal sealed class HostStandIn : IAsyncDisposable
{
    private static readonly MessageDescriptor Streaming = (MessageDescriptor)
        Assembly
            .Load("Microsoft.Azure.Functions.Worker.Grpc")
            .GetTypes()
            .Single(type => type.Name == "StreamingMessage")
            .GetProperty("Descriptor")!
            .GetValue(null)!;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Channel<object> _outgoing = Channel.CreateUnbounded<object>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonNode>> _answers = new();
    private readonly Dictionary<string, JsonNode> _functions = [];
    private readonly HttpClient _http = new();
    private readonly WebApplication _app;
    private Process _process = null!;

    private HostStandIn()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.MinRequestBodyDataRate = null;
                kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = HttpProtocols.Http2);
            });
        (_app = builder.Build()).Run(StreamAsync);
    }

    public ConcurrentQueue<string> Log { get; } = new();

    /// <summary>The W3C trace that invocations belong to, which says whether the host sampled it.</summary>
    public string TraceParent { get; set; } = "";

    public Process Process => _process;

    public static async Task<HostStandIn> StartAsync(string published, IReadOnlyDictionary<string, string> settings)
    {
        var program = Path.Combine(published, "Bellwether.Functions.dll");
        var host = File.Exists(program)
            ? new HostStandIn()
            : throw new FileNotFoundException("The function app is not published. Run tests/run, which publishes it.");
        await host._app.StartAsync();
        string[] arguments =
        [
            "--functions-uri",
            host._app.Urls.Single(),
            "--functions-worker-id",
            "worker",
            "--functions-request-id",
            "request",
            "--functions-grpc-max-message-length",
            "100000000",
        ];
        var start = new ProcessStartInfo("dotnet", [program, .. arguments])
        {
            WorkingDirectory = published,
            RedirectStandardOutput = true,
        };
        settings
            .Append(new("FUNCTIONS_APPLICATION_DIRECTORY", published))
            .ToList()
            .ForEach(setting => start.Environment[setting.Key] = setting.Value);
        host._process = Process.Start(start)!;
        host._process.BeginOutputReadLine();

        await host.AskAsync(null, "startStream");
        var ready = await host.AskAsync(
            new { workerInitRequest = new { hostVersion = "4.1040.0", functionAppDirectory = published } },
            "workerInitResponse"
        );
        host._http.BaseAddress = new((string)ready["capabilities"]!["HttpUri"]!);
        await host.ListeningAsync(host._http.BaseAddress);
        var listed = await host.AskAsync(
            new { functionsMetadataRequest = new { functionAppDirectory = published } },
            "functionMetadataResponse"
        );
        foreach (var metadata in listed["functionMetadataResults"]!.AsArray().Select(function => function!))
        {
            var functionId = (string)metadata["functionId"]!;
            var loaded = await host.AskAsync(new { functionLoadRequest = new { functionId, metadata } }, functionId);
            host._functions[(string)metadata["name"]!] =
                (string?)loaded["result"]!["status"] == "Success"
                    ? metadata
                    : throw new InvalidOperationException(loaded.ToString());
        }

        return host;
    }

    /// <summary>Runs a timer or queue function. Returns its exception's message, or null if it succeeded.</summary>
    public async Task<string?> InvokeAsync(string function, object data)
    {
        var result = (await SendAsync(function, Guid.NewGuid().ToString(), data, null))["result"]!;
        return (string?)result["status"] == "Success" ? null : result.ToString();
    }

    /// <summary>
    /// Runs an HTTP function: the request goes to the worker's own port, and the route's values with the invocation.
    /// </summary>
    public async Task<(HttpStatusCode Status, JsonElement Body)> CallAsync(
        string function,
        string route,
        string dataset,
        string? body = null
    )
    {
        var (status, text) = await RequestAsync(
            function,
            $"api/v1/{route}",
            new { dataset = new { @string = dataset } },
            body
        );
        return (status, JsonDocument.Parse(text).RootElement);
    }

    public async Task<(HttpStatusCode Status, string Body)> RequestAsync(
        string function,
        string path,
        object routeValues,
        string? body = null
    )
    {
        var id = Guid.NewGuid().ToString();
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path)
        {
            Headers = { { "x-ms-invocation-id", id } },
        };
        request.Content = body is null ? null : new StringContent(body);
        var invoked = SendAsync(function, id, new { http = new { } }, routeValues);
        using var response = await _http.SendAsync(request);
        await invoked;
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _http.Dispose();
        await _app.DisposeAsync();
    }

    // The worker names its HTTP port as soon as it has chosen one, and its web server opens that port later.
    private async Task ListeningAsync(Uri address)
    {
        using var deadline = new CancellationTokenSource(Patience);
        while (!_process.HasExited)
        {
            try
            {
                using var probe = new TcpClient();
                await probe.ConnectAsync(address.Host, address.Port, deadline.Token);
                return;
            }
            catch (SocketException refused) when (refused.SocketErrorCode == SocketError.ConnectionRefused)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(50), deadline.Token);
            }
        }

        throw new IOException($"The worker died before it listened at {address}.");
    }

    private Task<JsonNode> SendAsync(string function, string invocationId, object data, object? triggerMetadata)
    {
        var name = _functions[function]["bindings"]!.AsObject().Single(binding => binding.Key != "$return").Key;
        var functionId = (string)_functions[function]["functionId"]!;
        return AskAsync(
            new
            {
                invocationRequest = new
                {
                    invocationId,
                    functionId,
                    inputData = new[] { new { name, data } },
                    triggerMetadata,
                    traceContext = new { traceParent = TraceParent },
                },
            },
            invocationId
        );
    }

    private TaskCompletionSource<JsonNode> AnswerTo(string key) =>
        _answers.GetOrAdd(key, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

    private async Task<JsonNode> AskAsync(object? message, string answerKey)
    {
        _ = message is not null && _outgoing.Writer.TryWrite(message);
        var answer = AnswerTo(answerKey).Task;
        return await Task.WhenAny(answer, _process.WaitForExitAsync()).WaitAsync(Patience) == answer
            ? await answer
            : throw new IOException("The worker has died.");
    }

    // gRPC frames each message with a zero byte and its length.
    private async Task StreamAsync(HttpContext context)
    {
        context.Response.ContentType = "application/grpc";
        await context.Response.StartAsync();
        _ = Task.Run(async () =>
        {
            await foreach (var message in _outgoing.Reader.ReadAllAsync(context.RequestAborted))
            {
                var bytes = JsonParser
                    .Default.Parse(JsonSerializer.Serialize(message, Bellwether.Core.Json.Options), Streaming)
                    .ToByteArray();
                byte[] frame = [0, 0, 0, 0, 0, .. bytes];
                BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), bytes.Length);
                await context.Response.Body.WriteAsync(frame);
            }
        });
        for (
            var header = new byte[5];
            await context.Request.Body.ReadAtLeastAsync(header, 5, throwOnEndOfStream: false) == 5;

        )
        {
            var bytes = new byte[BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(1))];
            await context.Request.Body.ReadExactlyAsync(bytes);
            var (kind, content) = JsonNode
                .Parse(JsonFormatter.Default.Format(Streaming.Parser.ParseFrom(bytes)))!
                .AsObject()
                .Single(field => field.Key != "requestId");
            if (kind == "rpcLog")
            {
                Log.Enqueue((string?)content!["message"] ?? "");
            }
            else
            {
                AnswerTo((string?)(content!["invocationId"] ?? content["functionId"]) ?? kind).TrySetResult(content);
            }
        }
    }
}
