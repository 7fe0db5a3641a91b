using System.Text.Json;
using System.Text.Json.Serialization;
using Bellwether.Core;

namespace Bellwether.Formats.Containers;

/// <summary>JSON that people write by hand, in which a misspelt field is an error.</summary>
internal static class UserJson
{
    public static JsonSerializerOptions Options { get; } =
        new(Json.Options)
        {
            WriteIndented = true,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectNullableAnnotations = true,
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    /// <param name="what">What the file is, such as "a mapping".</param>
    /// <param name="newestFormat">The highest <c>formatVersion</c> that can be read.</param>
    public static T Read<T>(string path, string text, string what, int newestFormat)
    {
        try
        {
            using var json = JsonDocument.Parse(text);
            if (
                json.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("formatVersion", out var version)
            )
            {
                FormatVersions.RefuseNewer(path, version.Deserialize<int>(), newestFormat);
            }

            return JsonSerializer.Deserialize<T>(text, Options) ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            var cause = fault.Path is ['$', '.', .. var field]
                ? $"'{field}' is not a part of {what}, or has the wrong kind of value"
                : "this is not a JSON object";
            throw BellwetherException.BadData($"{path}, line {(fault.LineNumber ?? 0) + 1}: {cause}.");
        }
    }
}
