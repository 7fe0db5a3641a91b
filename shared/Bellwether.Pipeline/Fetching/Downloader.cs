using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Bellwether.Core;
using Bellwether.Storage.Releases;
using Polly;

namespace Bellwether.Pipeline.Fetching;

internal sealed record Download(byte[] Content, string? ETag, DateTimeOffset? LastModified);

/// <summary>Gets a feed whole or not at all, retrying what may pass.</summary>
/// <param name="limit">It counts every request, retries included.</param>
internal sealed class Downloader(SourceOptions options, RequestLimit? limit = null) : IDisposable
{
    private const int LargestDownload = 512 << 20;
    private const int MostPages = 1000;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly HttpClient _http = new(
        new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        }
    )
    {
        Timeout = options.Timeout,
        MaxResponseContentBufferSize = LargestDownload,
        DefaultRequestHeaders = { UserAgent = { new("Bellwether", null) } },
    };

    // Socrata answers 202 while it prepares a result, and 429 when it throttles.
    private readonly ResiliencePipeline<HttpResponseMessage> _retry =
        new ResiliencePipelineBuilder<HttpResponseMessage>()
            .AddRetry(
                new()
                {
                    MaxRetryAttempts = options.Retries,
                    Delay = options.RetryDelay,
                    BackoffType = DelayBackoffType.Exponential,
                    ShouldHandle = new PredicateBuilder<HttpResponseMessage>()
                        .Handle<Exception>(IsNetworkFault)
                        .HandleResult(response => (int)response.StatusCode is 202 or 408 or 429 or >= 500),
                    DelayGenerator = retry =>
                        new(
                            retry.Outcome.Result?.Headers.RetryAfter?.Delta is { } wait
                                ? wait < LongestWait
                                    ? wait
                                    : LongestWait
                                : null
                        ),
                }
            )
            .Build();

    /// <summary>Null if the feed has not changed since the download that was last accepted.</summary>
    public async Task<Download?> GetAsync(FeedState state, CancellationToken cancel)
    {
        try
        {
            return state.Feed.Protocol == FeedProtocol.Socrata
                ? await GetPagesAsync(state, cancel)
                : await GetAsync(state.Feed.Url, state, cancel);
        }
        catch (Exception fault) when (IsNetworkFault(fault) || fault is JsonException or InvalidDataException)
        {
            throw BellwetherException.BadData($"{state.Feed.Url.Host} could not be read: {fault.Message}");
        }
    }

    public void Dispose() => _http.Dispose();

    private static bool IsNetworkFault(Exception fault) =>
        fault is HttpRequestException or IOException or TaskCanceledException { InnerException: TimeoutException };

    // Without $order, Socrata's pages overlap and leave holes. A page that fails, or comes from a newer version of the
    // data, fails the whole.
    private async Task<Download?> GetPagesAsync(FeedState state, CancellationToken cancel)
    {
        var url = state.Feed.Url;
        var order = url.Query.Contains("$order=") ? "" : "$order=:id&";
        var query = $"{url.AbsoluteUri}{(url.Query.Length > 0 ? '&' : '?')}{order}$limit={options.PageSize}";
        List<JsonElement> rows = [];
        Download? first = null;
        for (var pages = 0; pages < MostPages; pages++)
        {
            if (
                await GetAsync(new($"{query}&$offset={rows.Count}"), first is null ? state : new(state.Feed), cancel)
                is not { } page
            )
            {
                return null;
            }

            if ((first ??= page).LastModified != page.LastModified)
            {
                throw BellwetherException.BadData(
                    "The data were updated between two pages; they will be read again next time."
                );
            }

            var more = JsonSerializer.Deserialize<JsonElement[]>(page.Content) ?? [];
            if (more.Length == 0)
            {
                // An ETag is one page's, and says nothing of the others; the time of modification is the whole
                // dataset's.
                return new(JsonSerializer.SerializeToUtf8Bytes(rows), null, first.LastModified);
            }

            rows.AddRange(more);
        }

        throw BellwetherException.BadData(
            $"{url.Host} sent {MostPages} pages with no end; it seems to ignore $offset."
        );
    }

    private async Task<Download?> GetAsync(Uri url, FeedState known, CancellationToken cancel)
    {
        using var response = await _retry.ExecuteAsync(
            async token =>
            {
                await (limit?.WaitAsync(token) ?? Task.CompletedTask);
                using var request = RequestFor(url, known);
                return await _http.SendAsync(request, token);
            },
            cancel
        );
        return response.StatusCode switch
        {
            HttpStatusCode.NotModified => null,
            HttpStatusCode.OK => new(
                await response.Content.ReadAsByteArrayAsync(cancel),
                response.Headers.ETag?.ToString(),
                response.Content.Headers.LastModified
            ),
            var status => throw BellwetherException.BadData(
                $"{url.Host} answered {(int)status} {response.ReasonPhrase}."
            ),
        };
    }

    private HttpRequestMessage RequestFor(Uri url, FeedState known)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, url)
        {
            Headers = { IfModifiedSince = known.LastModified },
        };
        if (EntityTagHeaderValue.TryParse(known.ETag, out var tag))
        {
            request.Headers.IfNoneMatch.Add(tag);
        }

        var (service, header, secret) =
            known.Feed.Protocol == FeedProtocol.Socrata
                ? (options.Socrata, "X-App-Token", options.SocrataToken)
                : (options.Epidata, "token", known.Feed.Protocol == FeedProtocol.Epidata ? options.EpidataKey : null);
        if (
            !string.IsNullOrEmpty(secret)
            && url.GetLeftPart(UriPartial.Authority) == service.GetLeftPart(UriPartial.Authority)
        )
        {
            request.Headers.Add(header, secret);
        }

        return request;
    }
}
