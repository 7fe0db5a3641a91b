using System.Text.Json.Nodes;

namespace Bellwether.Core.Releases;

/// <summary>How a dataset's files of one shape have been read, so that the next needs no answers.</summary>
/// <param name="Shape">A digest of their headings, without the dates and numbers in them.</param>
/// <param name="Unsettled">The parts that differed from file to file, and so are no guide to the next.</param>
internal sealed record PastReading(string Shape, Mapping Mapping, IReadOnlyList<string> Unsettled)
{
    // They say what one file is about, where the other parts say how it is written.
    private static readonly string[] OfOneFile = ["signal", "location", "population", "where", "sheet", "values"];

    private static readonly string[] Lists = ["samePlaces", "sameSignals", "newPlaces"];

    /// <summary>The parts that are given, and this reading's for the rest.</summary>
    public Mapping Under(Mapping given) => MappingOf(Over(PartsOf(given), PartsOf(Mapping)));

    /// <summary>This reading once one more file has been read.</summary>
    public PastReading After(Mapping newer)
    {
        var (before, now) = (PartsOf(Mapping), PartsOf(newer with { Year = null }));
        var changed = OfOneFile.Where(part =>
            before[part] is { } old && now[part] is { } given && !JsonNode.DeepEquals(old, given)
        );
        var (parts, unsettled) = (Over(now, before), Unsettled.Union(changed).ToList());
        unsettled.ForEach(part => parts.Remove(part));
        return new(Shape, MappingOf(parts), unsettled);
    }

    private static JsonObject Over(JsonObject upper, JsonObject lower)
    {
        foreach (var (part, value) in lower)
        {
            upper[part] =
                Lists.Contains(part) && upper[part] is JsonArray own
                    ? new JsonArray([
                        .. own.Concat(value!.AsArray())
                            .Select(item => item!.ToString())
                            .Distinct()
                            .Select(item => JsonValue.Create(item)),
                    ])
                    : (upper[part] ?? value)?.DeepClone();
        }

        return upper;
    }

    private static JsonObject PartsOf(Mapping mapping) => JsonNode.Parse(Json.Write(mapping))!.AsObject();

    private static Mapping MappingOf(JsonObject parts) => Json.Read<Mapping>(Json.Write(parts));
}
