using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Functions.Http;

/// <summary>Who may add data and approve runs.</summary>
/// <param name="Key">Null where there are no editors, and their routes are absent.</param>
/// <param name="Hosts">The names under which editors reach the service, besides loopback's and bare addresses.</param>
internal sealed record Editors(string? Key, IReadOnlyList<string> Hosts)
{
    public const string KeyVariable = "BELLWETHER_EDITOR_KEY";
    public const string HostsVariable = "BELLWETHER_EDITOR_HOSTS";
    public const string Header = "x-editor-key";

    // Azure sets it to the function app's own name.
    private const string AzureHostVariable = "WEBSITE_HOSTNAME";

    public static Editors From(Func<string, string?> environment) =>
        new(
            environment(KeyVariable) is { Length: > 0 } key ? key : null,
            $"{environment(HostsVariable)},{environment(AzureHostVariable)}".Split(
                ',',
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            )
        );

    /// <summary>Compares two keys in a time that tells nothing of either.</summary>
    public static bool AreSame(string? sent, string key) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(sent ?? "")),
            SHA256.HashData(Encoding.UTF8.GetBytes(key))
        );

    /// <summary>
    /// The key counts only in a header, which no form or link can set, and which another site's script may send only
    /// after a check that is never granted.
    /// </summary>
    public bool HasKey(HttpRequest request) =>
        Key is not null
        && request.Headers[Header].Concat(request.Headers["x-functions-key"]).Any(sent => AreSame(sent, Key));

    /// <summary>Null if a request may use an editor's route.</summary>
    public IResult? Refusal(HttpRequest request) =>
        Key is null
            ? Problems.Of(
                StatusCodes.Status404NotFound,
                $"No route takes this request. Editors' routes exist only where {KeyVariable} is set."
            )
        : !IsOurs(request.Host.Host)
            ? Problems.Of(
                StatusCodes.Status403Forbidden,
                $"Editors cannot work under this host name. If it is the service's, add it to {HostsVariable}."
            )
        : IsFromAnotherSite(request)
            ? Problems.Of(StatusCodes.Status403Forbidden, "Another site's page cannot use an editor's route.")
        : !HasKey(request)
            ? Problems.Of(StatusCodes.Status401Unauthorized, $"Send the editor's key in the {Header} header.")
        : null;

    // A name that its owner points at this machine would make their page seem ours.
    private bool IsOurs(string host) => host == "localhost" || IPAddress.TryParse(host, out _) || IsNamed(host);

    private bool IsNamed(string host) => Hosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    // Behind a proxy, the page's origin is one of the names, and not the host that the request has here.
    private bool IsFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].Any(site => site is not ("same-origin" or "none"))
        || request.Headers.Origin.Any(origin =>
            !Uri.TryCreate(origin, UriKind.Absolute, out var page)
            || !(page.Authority == request.Host.Value || IsNamed(page.Host))
        );
}
