using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Functions;

/// <summary>
/// Stands between a worker and Azurite on loopback, and fails some calls: half before they take effect, and half after.
/// </summary>
internal sealed class FlakyStorage : IAsyncDisposable
{
    private readonly List<Loopback> _proxies = [];
    private readonly HttpClient _http = new();
    private readonly int _failOneIn;
    private int _calls;

    public FlakyStorage(string connection, int failOneIn)
    {
        _failOneIn = failOneIn;
        Connection = Regex.Replace(connection, @"http://127\.0\.0\.1:\d+/", azurite =>
        {
            _proxies.Add(new(context => ForwardAsync(context, new(azurite.Value))));
            return _proxies[^1].Address;
        });
    }

    public string Connection { get; }

    public int Failed => _calls / _failOneIn;

    public async ValueTask DisposeAsync()
    {
        foreach (var proxy in _proxies)
        {
            await proxy.DisposeAsync();
        }

        _http.Dispose();
    }

    private async Task ForwardAsync(HttpContext context, Uri azurite)
    {
        var turn = Interlocked.Increment(ref _calls) % (2 * _failOneIn);
        context.Response.StatusCode = 500;
        if (turn == 0)
        {
            return;
        }

        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var target = context.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpRequestFeature>()!.RawTarget;
        using var request = new HttpRequestMessage(new(context.Request.Method), new Uri(azurite, target))
        {
            Content = new ByteArrayContent(body.ToArray()),
        };
        foreach (
            var (name, values) in context.Request.Headers.Where(header =>
                header.Key is not ("Host" or "Content-Length")
            )
        )
        {
            _ =
                request.Headers.TryAddWithoutValidation(name, values.ToString())
                || request.Content.Headers.TryAddWithoutValidation(name, values.ToString());
        }

        using var response = await _http.SendAsync(request);
        if (turn != _failOneIn)
        {
            context.Response.StatusCode = (int)response.StatusCode;
            foreach (
                var (name, values) in response
                    .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
                    .Where(header => header.Key is not ("Transfer-Encoding" or "Connection"))
            )
            {
                context.Response.Headers[name] = values.ToString();
            }

            await (
                response.Content.Headers.ContentLength is 0 || context.Response.StatusCode == 204
                    ? Task.CompletedTask
                    : response.Content.CopyToAsync(context.Response.Body)
            );
        }
    }
}
