using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models;

namespace Bellwether.Training.Tasks;

/// <summary>
/// The members that ensembles have trained and replayed. A backtest's later rounds need the same ones again for their
/// records, and so does next week's retraining. Each is named for all that decides it, so the cache only saves time.
/// </summary>
internal sealed class MemberCache
{
    // Another build may forecast otherwise.
    private static readonly string Build = Text.Digest(
        new[] { typeof(Snapshot), typeof(LoadedModel), typeof(MemberCache) }.Select(type =>
            type.Module.ModuleVersionId.ToString()
        )
    );

    private readonly ConcurrentDictionary<string, TrainedVersion> _trained = new();
    private readonly ConcurrentDictionary<string, ModelVersion> _versions = new();
    private readonly ConcurrentDictionary<string, Replay> _replays = new();
    private readonly ConcurrentDictionary<string, bool> _worthSaving = new();

    /// <param name="saved">From <see cref="Save"/>. That of another build is passed over.</param>
    public static MemberCache Load(byte[]? saved)
    {
        var cache = new MemberCache();
        using var reader = new BinaryReader(new MemoryStream(saved ?? []));
        if (saved is null || reader.ReadString() != Build)
        {
            return cache;
        }

        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            cache._versions[reader.ReadString()] = Json.Read<ModelVersion>(reader.ReadBytes(reader.ReadInt32()));
        }

        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            cache._replays[reader.ReadString()] = ReadReplay(reader);
        }

        return cache;
    }

    public static string KeyOf(string data, Recipe recipe) =>
        Text.Digest([
            data,
            $"{recipe.Model} {recipe.Target} {recipe.Step} {recipe.Seed} {recipe.Purpose} {recipe.Horizon}",
            .. recipe.Settings?.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal)
                ?? Enumerable.Empty<string>(),
        ]);

    public TrainedVersion? Find(Snapshot snapshot, Recipe recipe) =>
        _trained.GetValueOrDefault(KeyOf(snapshot.Identity, recipe));

    public TrainedVersion Keep(Snapshot snapshot, Recipe recipe, Func<TrainedVersion> train) =>
        _trained.GetOrAdd(KeyOf(snapshot.Identity, recipe), _ => train());

    /// <summary>A member as it was trained on a past day.</summary>
    /// <param name="willReplayMore">Whether its stretch of the record is still open.</param>
    public ModelVersion KeepPast(Snapshot then, Recipe recipe, bool willReplayMore, Func<ModelVersion> train)
    {
        var key = KeyOf(then.Identity, recipe);
        _worthSaving[key] = willReplayMore;
        return _versions.GetOrAdd(key, _ => train());
    }

    public Replay? FindReplay(string key) =>
        _replays.GetValueOrDefault(key) is { } found ? KeepReplay(key, found) : null;

    public Replay KeepReplay(string key, Replay forecasts)
    {
        _worthSaving[key] = true;
        return _replays[key] = forecasts;
    }

    /// <summary>
    /// What has been used since it was loaded, and so is likely to be needed next time; null if nothing.
    /// </summary>
    public byte[]? Save()
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(Build);
        WriteEach(_versions, version =>
        {
            var json = Json.Write(version);
            writer.Write(json.Length);
            writer.Write(json);
        });
        WriteEach(_replays, replay => WriteReplay(writer, replay));
        return _worthSaving.IsEmpty ? null : content.ToArray();

        void WriteEach<T>(IReadOnlyDictionary<string, T> kept, Action<T> write)
        {
            var keys = kept
                .Keys.Where(key => _worthSaving.GetValueOrDefault(key))
                .Order(StringComparer.Ordinal)
                .ToList();
            writer.Write(keys.Count);
            foreach (var key in keys)
            {
                writer.Write(key);
                write(kept[key]);
            }
        }
    }

    private static void WriteReplay(BinaryWriter writer, Replay replay)
    {
        writer.Write(replay.Count);
        foreach (var ((location, date), quantiles) in replay)
        {
            writer.Write(location);
            writer.Write(date.DayNumber);
            foreach (var value in quantiles.Values)
            {
                writer.Write(value);
            }
        }
    }

    private static Replay ReadReplay(BinaryReader reader)
    {
        Replay replay = [];
        var values = new double[Quantiles.Count];
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var task = (reader.ReadString(), DateOnly.FromDayNumber(reader.ReadInt32()));
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            replay[task] = new(values);
        }

        return replay;
    }
}

/// <summary>One member's forecasts from one past day, by location and date.</summary>
internal sealed class Replay : Dictionary<(string Location, DateOnly Date), Quantiles>
{
    public Replay() { }

    public Replay(IEnumerable<KeyValuePair<(string, DateOnly), Quantiles>> forecasts)
        : base(forecasts) { }
}
