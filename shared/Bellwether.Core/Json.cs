using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Bellwether.Core;

/// <summary>The one JSON dialect of the store, the routes and the command line.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web)
        {
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("The document is null.");

    /// <summary>The SHA-256 of what <see cref="Write"/> gives, which is never held whole.</summary>
    public static string Sha256<T>(T value)
    {
        using var hash = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            JsonSerializer.Serialize(stream, value, Options);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }
}
