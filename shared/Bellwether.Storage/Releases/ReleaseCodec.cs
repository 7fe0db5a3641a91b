using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Storage.Releases;

internal enum ReleaseKind
{
    Series,
    Places,
    Statics,
    Exclusions,
    Flows,
    Thresholds,
    Outlines,
    Forecasts,
}

/// <summary>
/// A release in the catalogue: who published what and when, and the SHA-256 of its content, which names its blob.
/// </summary>
internal sealed record ReleaseEntry(
    ReleaseKind Kind,
    string Source,
    string Subject,
    Vintage Vintage,
    int Revision,
    string Hash
)
{
    private const string By = " by ";

    /// <summary>The signal of a release of series, whose subject is "SIGNAL by STEP"; otherwise null.</summary>
    public string? Signal() =>
        Kind == ReleaseKind.Series ? Subject[..Subject.LastIndexOf(By, StringComparison.Ordinal)] : null;

    /// <summary>The stream of a release of series.</summary>
    public StreamKey Stream()
    {
        var signal = Signal()!;
        return new(
            Source,
            signal,
            Enum.Parse<Step>(Subject.AsSpan(signal.Length + By.Length), ignoreCase: true),
            Vintage.BackdateDays
        );
    }

    public string Blob() => Blobs.Releases + Hash;

    /// <summary>All that it says, as text that can be sorted and digested.</summary>
    public string Name() => $"{Source} {Subject} {Vintage} {Revision} {Hash}";

    public string InWords() => $"{Subject} from {Source} ({Vintage})";
}

/// <summary>
/// A release's content as bytes. The same values give the same bytes, whatever order the file had them in.
/// </summary>
internal static class ReleaseCodec
{
    public static (ReleaseEntry Entry, byte[] Content) Encode(Release release)
    {
        var (kind, content) = release switch
        {
            SeriesRelease series => (ReleaseKind.Series, EncodeSeries(series)),
            PlacesRelease places => (ReleaseKind.Places, Json.Write(places.Places)),
            StaticRelease statics => (ReleaseKind.Statics, Json.Write(statics.Values)),
            ThresholdsRelease table => (ReleaseKind.Thresholds, Json.Write(table.Thresholds)),
            OutlinesRelease shapes => (ReleaseKind.Outlines, Json.Write(shapes.Outlines)),
            FlowsRelease flows => (ReleaseKind.Flows, Json.Write(flows.Flows)),
            ForecastsRelease round => (ReleaseKind.Forecasts, Json.Write(round.Forecasts)),
            _ => (ReleaseKind.Exclusions, Json.Write(((ExclusionsRelease)release).Exclusions)),
        };
        return (
            new(kind, release.Source, release.Subject, release.Vintage, release.Revision, Text.Sha256(content)),
            content
        );
    }

    /// <param name="content">
    /// For static values, flows and forecasts, which are large, it is called when they are used.
    /// </param>
    public static Release Decode(ReleaseEntry entry, Func<byte[]> content)
    {
        var (source, vintage) = (entry.Source, entry.Vintage);
        Release release = entry.Kind switch
        {
            ReleaseKind.Series => DecodeSeries(entry, content()),
            ReleaseKind.Places => new PlacesRelease(source, vintage, Json.Read<Place[]>(content())),
            ReleaseKind.Statics => new StaticRelease(
                source,
                vintage,
                new DeferredList<StaticValue>(() => new LargeTables(content()).Statics())
            ),
            ReleaseKind.Thresholds => new ThresholdsRelease(source, vintage, Json.Read<Threshold[]>(content())),
            ReleaseKind.Outlines => new OutlinesRelease(source, vintage, Json.Read<Outline[]>(content())),
            ReleaseKind.Flows => new FlowsRelease(
                source,
                vintage,
                new DeferredList<Flow>(() => new LargeTables(content()).Flows())
            ),
            ReleaseKind.Forecasts => new ForecastsRelease(
                source,
                vintage,
                ImportedRound.Parse(entry.Subject),
                new DeferredList<ImportedForecast>(() => Json.Read<ImportedForecast[]>(content()))
            ),
            _ => new ExclusionsRelease(source, vintage, Json.Read<Exclusion[]>(content())),
        };
        return release with { Revision = entry.Revision };
    }

    // The number of locations; then for each its code, first day number, length and little-endian doubles.
    // Since format 2 a blank cell is a NaN of its own.
    public static void WriteSeries(BinaryWriter writer, IReadOnlyDictionary<string, Series> locations)
    {
        writer.Write(locations.Count);
        foreach (var (location, series) in locations.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            writer.Write(location);
            writer.Write(series.Start.DayNumber);
            writer.Write(series.Count);
            foreach (var value in series.Values)
            {
                writer.Write(Series.IsAbsent(value) ? double.NaN : value);
            }
        }
    }

    public static Dictionary<string, Series> ReadSeries(BinaryReader reader, Step step)
    {
        var count = reader.ReadInt32();
        var locations = new Dictionary<string, Series>(count);
        while (locations.Count < count)
        {
            var location = reader.ReadString();
            var start = DateOnly.FromDayNumber(reader.ReadInt32());
            var values = new double[reader.ReadInt32()];
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            locations.Add(location, new(start, step, values));
        }

        return locations;
    }

    // The signal and its step's usual days come before the series.
    private static byte[] EncodeSeries(SeriesRelease release)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(release.Signal);
        writer.Write(release.Step.Rules().UsualDays);
        WriteSeries(writer, release.Series);
        return content.ToArray();
    }

    private static SeriesRelease DecodeSeries(ReleaseEntry entry, byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content));
        var signal = reader.ReadString();
        var usualDays = reader.ReadInt32();
        var step = Enum.GetValues<Step>().Single(each => each.Rules().UsualDays == usualDays);
        return new(entry.Source, entry.Vintage, signal, step, ReadSeries(reader, step));
    }
}
