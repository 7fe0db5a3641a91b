using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

/// <summary>The dashboard's files, which the build embeds. They hold no data, so they need no key.</summary>
internal sealed class DashboardRoutes
{
    private const string Folder = "dashboard/";

    // No inline code, no evaluated strings, no markup made from strings, and no other host.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".js"] = "text/javascript",
        [".css"] = "text/css",
        [".svg"] = "image/svg+xml",
    };

    /// <summary>
    /// The Functions host takes an empty route for "the function's name"; a segment that can only be empty is the root.
    /// </summary>
    [Function(nameof(GetDashboard))]
    public static Task<IResult> GetDashboard(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "head", Route = "{root:maxlength(0)?}")] HttpRequest request
    ) => GetDashboardFile(request, "index.html");

    [Function(nameof(GetDashboardFile))]
    public static async Task<IResult> GetDashboardFile(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", "head", Route = Folder + "{file}")] HttpRequest request,
        string file
    )
    {
        await using var embedded = Open(file);
        if (embedded is null)
        {
            return Problems.Of(
                StatusCodes.Status404NotFound,
                file == "index.html"
                    ? "This build has no dashboard. Install Node.js 20 or later, and build again."
                    : "The dashboard has no such file."
            );
        }

        var (content, headers) = (new byte[embedded.Length], request.HttpContext.Response.Headers);
        await embedded.ReadExactlyAsync(content, request.HttpContext.RequestAborted);
        (headers.ContentSecurityPolicy, headers.CacheControl, headers["Referrer-Policy"]) = (
            Policy,
            "no-cache",
            "no-referrer"
        );
        return new Call(request).Tagged(
            content,
            $"{MediaTypes.GetValueOrDefault(Path.GetExtension(file), "text/plain")}; charset=utf-8",
            next: null
        );
    }

    /// <summary>Null if the build has no such file.</summary>
    public static Stream? Open(string file) =>
        typeof(DashboardRoutes).Assembly.GetManifestResourceStream(Folder + file);
}
