using System.Net;
using System.Security.Cryptography;
using System.Text;
using Bellwether.Core;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Cli.Hosting;

/// <summary>Where the local host listens, and who may call it.</summary>
internal sealed class Binding
{
    public const int DefaultPort = 7071;
    public const string KeyVariable = "BELLWETHER_KEY";

    private readonly byte[]? _key;

    private Binding(IPEndPoint endpoint, string? key) =>
        (Endpoint, _key) = (endpoint, key is null ? null : Digest(key));

    public IPEndPoint Endpoint { get; }

    public static Binding Of(string? host, int? port, string? key)
    {
        var address =
            host is null or "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(host, out var parsed) ? parsed
            : throw BellwetherException.WrongCall("host", $"--host must be an IP address, not '{host}'.");
        return IPAddress.IsLoopback(address) || !string.IsNullOrEmpty(key)
            ? new(new(address, port ?? DefaultPort), string.IsNullOrEmpty(key) ? null : key)
            : throw BellwetherException.WrongCall(
                "host",
                $"Listening on {host} lets other machines call the service, so set a key in {KeyVariable} first."
            );
    }

    /// <summary>
    /// Whether a request may use the routes that need a key. It is sent as to Azure: in <c>x-functions-key</c> or
    /// <c>?code=</c>.
    /// </summary>
    public bool Admits(HttpRequest request) =>
        _key is null
        || request
            .Headers["x-functions-key"]
            .Concat(request.Query["code"])
            .Any(sent => CryptographicOperations.FixedTimeEquals(Digest(sent ?? ""), _key));

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
