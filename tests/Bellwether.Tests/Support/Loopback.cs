using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Support;

internal sealed record Seen(string Path, string Query, IReadOnlyDictionary<string, string> Headers);

/// <summary>A web server on 127.0.0.1 that stands in for a publisher.</summary>
internal sealed class Loopback : IAsyncDisposable
{
    private readonly WebApplication _app;

    public Loopback(RequestDelegate answer)
    {
        Answer = answer;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.Run(context =>
        {
            var headers = context.Request.Headers.ToDictionary(
                header => header.Key,
                header => header.Value.ToString(),
                StringComparer.OrdinalIgnoreCase
            );
            Requests.Enqueue(
                new(context.Request.Path, Uri.UnescapeDataString(context.Request.QueryString.ToString()), headers)
            );
            return Answer(context);
        });
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public RequestDelegate Answer { get; set; }

    public string Address => _app.Urls.Single() + "/";

    public ConcurrentQueue<Seen> Requests { get; } = new();

    /// <summary>Serves text with an ETag, and honours If-None-Match.</summary>
    public static RequestDelegate File(string text) =>
        context =>
        {
            var tag = context.Response.Headers.ETag = $"\"{Text.Digest(text)}\"";
            return context.Request.Headers.IfNoneMatch == tag
                ? Status(304)(context)
                : context.Response.WriteAsync(text);
        };

    public static RequestDelegate Status(int status) =>
        context =>
        {
            context.Response.StatusCode = status;
            return Task.CompletedTask;
        };

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
