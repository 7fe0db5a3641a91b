using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Pipeline.Editing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Net.Http.Headers;

namespace Bellwether.Functions.Http;

internal enum ResponseFormat
{
    Json,
    Csv,
}

/// <summary>One request's parameters, checked as they are read, and the answers it can be given.</summary>
internal sealed class Call(HttpRequest request)
{
    public const string Prefix = "api/v1/";
    public const string JsonType = "application/json; charset=utf-8";
    public const string CsvType = "text/csv; charset=utf-8";
    public const int LargestBody = 64 * 1024;

    private const int LongestFileName = 120;
    private const int LeastCompressed = 1400;

    // The Functions host takes a key under this name. It is left out of any link that we write.
    private const string KeyParameter = "code";

    private static readonly JsonSerializerOptions Strict = new(Json.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public CancellationToken Cancel => request.HttpContext.RequestAborted;

    public bool IsEditor => Editors.Refusal(request) is null;

    /// <summary>That of the sentences in the answer.</summary>
    public Language Language => Language.Named(Text("language"));

    private Editors Editors => request.HttpContext.RequestServices.GetRequiredService<Editors>();

    /// <summary>
    /// Runs a route, and turns what goes wrong into an RFC 9457 problem. It is no middleware, because the local host
    /// runs none of the worker's.
    /// </summary>
    public static async Task<IResult> AnswerAsync(
        HttpRequest request,
        Func<Call, Task<IResult>> route,
        [CallerMemberName] string function = ""
    )
    {
        var (operation, call) = (Operation.All[function], new Call(request));
        try
        {
            if (operation.IsForEditors && call.Editors.Refusal(request) is { } refusal)
            {
                return refusal;
            }

            // A misspelt parameter would otherwise give the default's answer without a word.
            if (
                request.Query.Keys.FirstOrDefault(name =>
                    name is not (KeyParameter or "language")
                    && !operation.Parameters.Any(known => IsSpelling(name, known))
                ) is
                { } unknown
            )
            {
                throw BellwetherException.Unknown(Fault.WrongCall, "parameter", unknown, operation.Parameters);
            }

            return Operation.IsCostly(function, call) ? await call.InTurnAsync(() => route(call)) : await route(call);
        }
        catch (Exception fault) when (!request.HttpContext.RequestAborted.IsCancellationRequested)
        {
            return Problems.From(fault, request.HttpContext);
        }
    }

    /// <inheritdoc cref="CostlyWork"/>
    public Task<T> InTurnAsync<T>(Func<Task<T>> work) =>
        request.HttpContext.RequestServices.GetRequiredService<CostlyWork>().InTurnAsync(work, mayRefuse: true, Cancel);

    public bool Accepts(string mediaType) =>
        request.GetTypedHeaders().Accept.Any(type => type.MediaType == mediaType && type.Quality != 0);

    /// <summary>Every value of a parameter that may be repeated.</summary>
    public IReadOnlyList<string> Texts(string name) =>
        [
            .. request
                .Query.Where(pair => IsSpelling(pair.Key, name))
                .SelectMany(pair => pair.Value)
                .OfType<string>()
                .Where(text => text != ""),
        ];

    public string? Text(string name) =>
        Texts(name) switch
        {
            [] => null,
            [var value] => value,
            _ => throw BellwetherException.WrongCall(name, $"Give {name} once."),
        };

    public bool Flag(string name) =>
        Text(name) switch
        {
            null or "false" => false,
            "true" => true,
            var other => throw BellwetherException.Unknown(Fault.WrongCall, name, other, ["true", "false"]),
        };

    public DateOnly? Date(string name) => Text(name) is { } text ? Dates.Parse(text, name) : null;

    public T? Choice<T>(string name)
        where T : struct, Enum => Text(name) is { } text ? Core.Text.ParseName<T>(text, name) : null;

    public int? Whole(string name) =>
        Text(name) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw BellwetherException.WrongCall(name, $"{name} must be a whole number, not '{text}'.");

    /// <summary>The number of locations on a page.</summary>
    public int Limit(int usual, int most) =>
        Text("limit") is not { } text ? usual
        : int.TryParse(text, CultureInfo.InvariantCulture, out var limit) && limit >= 1 && limit <= most ? limit
        : throw BellwetherException.WrongCall("limit", $"limit must be a whole number from 1 to {most}, not '{text}'.");

    /// <summary>One page of sorted locations, and the address of the next.</summary>
    public (IReadOnlyList<string> Locations, string? Next) Page(IReadOnlyList<string> locations, int usual, int most)
    {
        var (rest, limit) = (
            locations.SkipWhile(location => string.CompareOrdinal(location, Text("from")) < 0).ToList(),
            Limit(usual, most)
        );
        return ([.. rest.Take(limit)], NextPage(rest.ElementAtOrDefault(limit)));
    }

    /// <summary>
    /// This request's address with <c>from</c> set, and <c>run</c> if given, so that all pages come from one run. Null
    /// if there is no next page.
    /// </summary>
    public string? NextPage(string? from, string? run = null)
    {
        var kept = request.Query.Where(pair => pair.Key.ToLowerInvariant() is not (KeyParameter or "from" or "run"));
        return from is null
            ? null
            : request.Path
                + new QueryBuilder(run is null ? kept : kept.Append(new("run", run)))
                {
                    { "from", from },
                }.ToQueryString();
    }

    public async Task<T> BodyAsync<T>()
    {
        var body = new byte[LargestBody + 1];
        var length = await request.Body.ReadAtLeastAsync(body, body.Length, throwOnEndOfStream: false, Cancel);
        try
        {
            return length > LargestBody
                ? throw new BadHttpRequestException(
                    $"A request's body may be {LargestBody} bytes at most.",
                    StatusCodes.Status413PayloadTooLarge
                )
                : JsonSerializer.Deserialize<T>(body.AsSpan(0, length), Strict) ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            var field = fault.Path is ['$', '.', .. var path] ? path : "body";
            string[] fields =
            [
                .. typeof(T).GetProperties().Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name)),
            ];
            var cause =
                field == "body"
                    ? "The body is not a JSON object."
                    : $"'{field}' is not a known field, or has the wrong type; dates are written 2025-01-31.";
            throw new BellwetherException(
                Fault.WrongCall,
                $"{cause} The fields are: {string.Join(", ", fields)}.",
                field,
                fields
            );
        }
    }

    /// <summary>The body as a file, with the parameters that say how to read it.</summary>
    public async Task<Upload> UploadAsync(int mostMegabytes)
    {
        var (mapping, most) = (ReadingParameters.Of(this), (long)mostMegabytes << 20);
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } server)
        {
            server.MaxRequestBodySize = most + 1;
        }

        using var body = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (
            !(request.ContentLength > most)
            && body.Length <= most
            && await request.Body.ReadAsync(buffer, Cancel) is var read and > 0
        )
        {
            body.Write(buffer, 0, read);
        }

        return request.ContentLength > most || body.Length > most
                ? throw new BadHttpRequestException(
                    Language.Say($"A file may be {mostMegabytes:size} MB at most."),
                    StatusCodes.Status413PayloadTooLarge
                )
            : request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true
                ? throw BellwetherException.WrongCall(
                    "body",
                    "Send the file itself as the body, and no form: with curl, --data-binary @FILE."
                )
            : new(FileName(), body.ToArray(), mapping);
    }

    public IResult JsonOf<T>(T value, string? next = null) => Tagged(Json.Write(value), JsonType, next);

    public IResult CsvOf(Action<TextWriter> write, string? next)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(text);
        return Tagged(Encoding.UTF8.GetBytes(text.ToString()), CsvType, next);
    }

    /// <summary>An answer with an ETag, zipped if the caller accepts that.</summary>
    public IResult Tagged(byte[] body, string contentType, string? next)
    {
        var headers = HeadersFor(next);

        // The result answers a matching If-None-Match with 304. The tag is weak because it names the content, zipped or
        // not.
        var tag = !HttpMethods.IsPost(request.Method)
            ? new EntityTagHeaderValue($"\"{Core.Text.Sha256(body)[..32]}\"", isWeak: true)
            : null;

        if (body.Length >= LeastCompressed && AcceptsZipped())
        {
            using var zipped = new MemoryStream();
            using (var zip = new GZipStream(zipped, CompressionLevel.Fastest))
            {
                zip.Write(body);
            }

            (body, headers.ContentEncoding) = (zipped.ToArray(), "gzip");
        }

        return Results.Bytes(body, contentType, entityTag: tag);
    }

    /// <param name="identity">With the request's parameters, all that decides the content.</param>
    public IResult Streamed(string contentType, string identity, string? next, IEnumerable<Func<Stream, Task>> pieces)
    {
        HeadersFor(next);
        var asked = request.Query.Where(pair => pair.Key != KeyParameter).Select(pair => $"{pair.Key}={pair.Value}");
        var tag = new EntityTagHeaderValue($"\"{Core.Text.Digest([identity, request.Path, .. asked])}\"", isWeak: true);
        return new StreamedAnswer(contentType, tag, AcceptsZipped(), pieces);
    }

    private static bool IsSpelling(string sent, string name) =>
        sent.Replace("-", "").Equals(name, StringComparison.OrdinalIgnoreCase);

    // It goes into messages and the log, and is never a path.
    private string FileName() =>
        string.Concat(
            Path.GetFileName(Text("name") ?? "").Where(letter => !char.IsControl(letter)).Take(LongestFileName)
        )
            is [_, ..] name
            ? name
            : "file";

    private bool AcceptsZipped() =>
        request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);

    private IHeaderDictionary HeadersFor(string? next)
    {
        var headers = request.HttpContext.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.Append(HeaderNames.Vary, HeaderNames.AcceptEncoding);
        if (next is not null)
        {
            headers.Link = $"<{next}>; rel=\"next\"";
        }

        return headers;
    }
}
