using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Net.Http.Headers;

namespace Bellwether.Functions.Http;

/// <summary>
/// An answer that is sent piece by piece. Each piece is made in a turn of its own, so a slow caller holds up nobody,
/// and nothing more is made once the caller has gone.
/// </summary>
/// <param name="tag">Names the content, which is not known beforehand.</param>
/// <param name="pieces">Each writes its part of the body.</param>
internal sealed class StreamedAnswer(
    string contentType,
    EntityTagHeaderValue tag,
    bool isZipped,
    IEnumerable<Func<Stream, Task>> pieces
) : IResult
{
    public async Task ExecuteAsync(HttpContext context)
    {
        var (response, cancel) = (context.Response, context.RequestAborted);
        response.Headers.ETag = tag.ToString();
        if (context.Request.GetTypedHeaders().IfNoneMatch.Any(known => known.Compare(tag, useStrongComparison: false)))
        {
            response.StatusCode = StatusCodes.Status304NotModified;
            return;
        }

        response.ContentType = contentType;
        response.Headers.ContentEncoding = isZipped ? "gzip" : default(string);
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await SendAsync(response.Body, context.RequestServices.GetRequiredService<CostlyWork>(), cancel);
        }
    }

    private async Task SendAsync(Stream body, CostlyWork costly, CancellationToken cancel)
    {
        using var made = new MemoryStream();
        await using var zip = isZipped ? new GZipStream(made, CompressionLevel.Fastest, leaveOpen: true) : null;
        foreach (var piece in pieces.Append(_ => zip?.DisposeAsync().AsTask() ?? Task.CompletedTask))
        {
            await costly.InTurnAsync(
                async () =>
                {
                    await piece(zip ?? (Stream)made);
                    return true;
                },
                mayRefuse: false,
                cancel
            );
            await body.WriteAsync(made.GetBuffer().AsMemory(0, (int)made.Length), cancel);
            made.SetLength(0);
        }
    }
}
