using System.Net;
using System.Security.Cryptography;
using Bellwether.Core;
using Bellwether.Functions.Http;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Cli.Hosting;

/// <summary>Where the local host listens, and who may call it.</summary>
internal sealed class Binding
{
    public const int DefaultPort = 7071;
    public const string KeyVariable = "BELLWETHER_KEY";

    private readonly string? _key;

    private Binding(IPEndPoint endpoint, string? key) => (Endpoint, _key) = (endpoint, key);

    public IPEndPoint Endpoint { get; }

    public Editors Editors { get; private init; } = new(null, []);

    /// <summary>Whether the editor's key was made for this start alone, so that it must be shown.</summary>
    public bool IsEditorKeyNew { get; private init; }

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

    /// <param name="makesKey">Whether, on loopback, to make an editor's key if none is set.</param>
    public Binding With(Editors editors, bool makesKey)
    {
        var isNew = makesKey && editors.Key is null && IPAddress.IsLoopback(Endpoint.Address);
        return editors.Key is not null && editors.Key == _key
            ? throw BellwetherException.WrongCall(
                "key",
                $"{Editors.KeyVariable} must differ from {KeyVariable}, or every reader would be an editor."
            )
            : new(Endpoint, _key)
            {
                Editors = isNew
                    ? editors with
                    {
                        Key = RandomNumberGenerator.GetHexString(32, lowercase: true),
                    }
                    : editors,
                IsEditorKeyNew = isNew,
            };
    }

    /// <summary>
    /// Whether a request may use the routes that need a reader's key. It is sent as to Azure: in <c>x-functions-key</c>
    /// or <c>?code=</c>. An editor is a reader too.
    /// </summary>
    public bool Admits(HttpRequest request) =>
        _key is null
        || Editors.HasKey(request)
        || request.Headers["x-functions-key"].Concat(request.Query["code"]).Any(sent => Editors.AreSame(sent, _key));
}
