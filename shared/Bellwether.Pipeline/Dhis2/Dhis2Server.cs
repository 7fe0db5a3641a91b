using Bellwether.Core;

namespace Bellwether.Pipeline.Dhis2;

/// <summary>The one DHIS2 server that is set. It is no record, so that its token is never printed.</summary>
internal sealed class Dhis2Server(Uri api, string token)
{
    public const string UrlVariable = "BELLWETHER_DHIS2_URL";
    public const string TokenVariable = "BELLWETHER_DHIS2_TOKEN";

    /// <summary>It ends in <c>/api/</c>.</summary>
    public Uri Api => api;

    public string Token => token;

    public static Dhis2Server? From(Func<string, string?> environment) =>
        Uri.TryCreate(environment(UrlVariable), UriKind.Absolute, out var address)
        && environment(TokenVariable)?.Trim() is [_, ..] secret
            ? new(
                new(
                    $"{address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/')}/".Replace(
                        "/api/",
                        "/"
                    ) + "api/"
                ),
                secret
            )
            : null;

    public static BellwetherException NotSet() =>
        BellwetherException.WrongCall(
            "dhis2",
            $"Set {UrlVariable} to the server's address, and {TokenVariable} to a personal access token."
        );
}
