using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Bellwether.Core;

namespace Bellwether.Pipeline.Dhis2;

/// <summary>Asks one DHIS2 server. It follows no redirect, so the token reaches no other host.</summary>
internal sealed class Dhis2Client : IDisposable
{
    private const int PageSize = 500;
    private const int MostPages = 1000;

    private readonly HttpClient _http;

    public Dhis2Client(Dhis2Server? server)
    {
        Api = server?.Api ?? throw Dhis2Server.NotSet();
        if (Api.Scheme != Uri.UriSchemeHttps && !Api.IsLoopback)
        {
            throw BellwetherException.WrongCall(
                "dhis2",
                $"{Dhis2Server.UrlVariable} must begin with https://, or the token would travel in the clear."
            );
        }

        _http = new(
            new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = DecompressionMethods.All }
        )
        {
            BaseAddress = Api,
            Timeout = TimeSpan.FromMinutes(5),
            MaxResponseContentBufferSize = 256 << 20,
        };
        _http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", $"ApiToken {server.Token}");
        _http.DefaultRequestHeaders.Accept.Add(new("application/json"));
    }

    public Uri Api { get; }

    /// <summary>A period's id is read in the server's calendar, so 201701 need not be January 2017.</summary>
    public async Task CheckCalendarAsync(CancellationToken cancel)
    {
        var calendar = (await GetAsync("system/info", cancel)).TextOf("calendar");
        if (calendar is not (null or "iso8601" or "gregorian"))
        {
            throw BellwetherException.BadData(
                $"{Api.Host} keeps the {calendar} calendar, whose periods cannot be dated here. "
                    + $"Export its data with Gregorian dates, and ingest the file."
            );
        }
    }

    public async Task<JsonElement> GetAsync(string path, CancellationToken cancel) =>
        await SendAsync(() => _http.GetAsync(path, cancel), isImport: false, cancel);

    /// <summary>An import that is partly refused answers 409, with its summary.</summary>
    public async Task<JsonElement> ImportAsync(string path, object body, CancellationToken cancel) =>
        await SendAsync(() => _http.PostAsJsonAsync(path, body, Json.Options, cancel), isImport: true, cancel);

    /// <summary>Every page of a list of metadata.</summary>
    public async Task<List<JsonElement>> ListAsync(string kind, string query, CancellationToken cancel)
    {
        List<JsonElement> items = [];
        for (var page = 1; page <= MostPages; page++)
        {
            var answer = await GetAsync($"{kind}?{query}&order=id:asc&page={page}&pageSize={PageSize}", cancel);
            items.AddRange(answer.ItemsOf(kind));
            if (
                !answer.TryGetProperty("pager", out var pager)
                || !pager.TryGetProperty("pageCount", out var count)
                || page >= count.GetInt32()
            )
            {
                return items;
            }
        }

        throw BellwetherException.BadData($"{Api.Host} sent {MostPages} pages of {kind} with no end.");
    }

    public void Dispose() => _http.Dispose();

    private async Task<JsonElement> SendAsync(
        Func<Task<HttpResponseMessage>> send,
        bool isImport,
        CancellationToken cancel
    )
    {
        try
        {
            using var response = await send();
            var body =
                response.Content.Headers.ContentType?.MediaType == "application/json"
                    ? await response.Content.ReadFromJsonAsync<JsonElement>(cancel)
                    : (JsonElement?)null;
            var isSummary =
                isImport
                && (
                    body?.TryGetProperty("response", out _) == true
                    || body?.TryGetProperty("importCount", out _) == true
                );
            return body is { } answer && (response.IsSuccessStatusCode || isSummary)
                ? answer
                : throw Refusal(response.StatusCode, body);
        }
        catch (Exception fault)
            when (fault
                    is HttpRequestException
                        or IOException
                        or JsonException
                        or TaskCanceledException { InnerException: TimeoutException }
            )
        {
            throw BellwetherException.BadData($"{Api.Host} could not be read: {fault.Message}");
        }
    }

    private BellwetherException Refusal(HttpStatusCode status, JsonElement? body) =>
        BellwetherException.BadData(
            (int)status switch
            {
                401 => $"{Api.Host} refused the token. Tokens expire, by default after 30 days: make a new one, "
                    + $"and set {Dhis2Server.TokenVariable}.",
                < 400 => $"{Api.Host} answered with a page or a redirect, as it does to ask for a login. "
                    + $"Check {Dhis2Server.UrlVariable} and the token.",
                _ => $"{Api.Host} answered {(int)status}: "
                    + $"{body?.TextOf("message") ?? status.ToString()}{(body?.TextOf("errorCode") is { } code ? $" ({code})" : "")}",
            }
        );
}

internal static class Dhis2Json
{
    public static string? TextOf(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out var part)
        && part.ValueKind != JsonValueKind.Null
            ? part.ToString()
            : null;

    public static IEnumerable<JsonElement> ItemsOf(this JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var list) && list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : [];
}
