using System.Text.Json;
using Bellwether.Core;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Hubverse;

internal enum HubFileFormat
{
    Csv,
    Parquet,
}

/// <summary>What a hub's <c>admin.json</c> says of its files.</summary>
internal sealed record HubAdmin(string Path, IReadOnlyList<string> Formats)
{
    /// <summary>With no such file beside <c>tasks.json</c>, either format is taken.</summary>
    public static HubAdmin Beside(string tasksPath)
    {
        var path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(tasksPath) ?? "", "admin.json");
        try
        {
            using var admin = JsonDocument.Parse(File.Exists(path) ? UserFile.Text(path) : "{}");
            return new(
                path,
                admin.RootElement.TryGetProperty("file_format", out var formats)
                    ? formats.ValueKind == JsonValueKind.Array
                        ? [.. formats.EnumerateArray().Select(format => format.ToString())]
                        : [formats.ToString()]
                    : ["csv", "parquet"]
            );
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw BellwetherException.BadData($"{path}: it is not a hub's admin.json.");
        }
    }

    /// <summary>The format that is asked for, if the hub takes it. By default, CSV wherever that is taken.</summary>
    public HubFileFormat Choose(HubFileFormat? asked)
    {
        var format = asked ?? (Formats.Contains("csv") ? HubFileFormat.Csv : HubFileFormat.Parquet);
        return Formats.Contains(format.Name())
            ? format
            : throw BellwetherException.BadData(
                $"{Path} takes {string.Join(" or ", Formats)} files, and no {format.Name()}."
            );
    }
}
