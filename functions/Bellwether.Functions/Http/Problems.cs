using Bellwether.Core;
using Bellwether.Storage.Backends;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Bellwether.Functions.Http;

/// <summary>
/// An error as RFC 9457 describes it, with the parameter at fault and its valid values where they are known.
/// </summary>
internal sealed record Problem(
    string Type,
    string Title,
    int Status,
    string Detail,
    string? Parameter,
    IReadOnlyList<string>? ValidValues
);

internal static partial class Problems
{
    private const int MostValues = 200;

    public static IResult Of(
        int status,
        string detail,
        string? parameter = null,
        IReadOnlyList<string>? validValues = null
    ) =>
        Results.Json(
            new Problem(
                "about:blank",
                ReasonPhrases.GetReasonPhrase(status),
                status,
                detail,
                parameter,
                validValues?.Take(MostValues).ToList()
            ),
            Json.Options,
            "application/problem+json",
            status
        );

    public static IResult From(Exception fault, HttpContext context)
    {
        switch (fault)
        {
            // Work that was done side by side wraps its faults.
            case AggregateException all when all.Flatten().InnerException is BellwetherException known:
                return From(known, context);
            case BellwetherException known:
                return Of(
                    known.Fault switch
                    {
                        Fault.WrongCall => 400,
                        Fault.NotFound => 404,
                        _ => 422,
                    },
                    known.Message,
                    known.Parameter,
                    known.ValidValues
                );
            case BadHttpRequestException bad:
                context.Response.Headers.RetryAfter =
                    bad.StatusCode == StatusCodes.Status429TooManyRequests ? "1" : default(string);
                return Of(bad.StatusCode, bad.Message);
            default:
                var logger = context.RequestServices.GetRequiredService<ILogger<Problem>>();
                LogFailure(logger, fault);
                return Stores.IsOutage(fault)
                    ? Of(503, "The store cannot be reached. Try again shortly.")
                    : Of(500, "The request failed; the service's log has the cause.");
        }
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "A request failed.")]
    private static partial void LogFailure(ILogger logger, Exception fault);
}
