using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Jobs;

/// <summary>A piece of the nightly work. Doing one twice is the same as doing it once.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "job")]
[JsonDerivedType(typeof(FetchJob), "fetch")]
[JsonDerivedType(typeof(ForecastJob), "forecast")]
[JsonDerivedType(typeof(ShardJob), "shard")]
[JsonDerivedType(typeof(ScoreJob), "score")]
[JsonDerivedType(typeof(DetectJob), "detect")]
[JsonDerivedType(typeof(AlertJob), "alert")]
[JsonDerivedType(typeof(UpkeepJob), "upkeep")]
[JsonDerivedType(typeof(VerifyJob), "verify")]
[JsonDerivedType(typeof(CatchUpJob), "catch-up")]
[JsonDerivedType(typeof(RetrainJob), "retrain")]
internal abstract record Job(DatasetName Dataset)
{
    private const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>What it works on, for people and for the log of failures.</summary>
    public abstract string Subject();

    public static Job Parse(string message)
    {
        try
        {
            var job = Json.Read<Job>(Encoding.UTF8.GetBytes(message));
            FormatVersions.RefuseNewer("A queued job", job.FormatVersion, CurrentFormat);
            return job;
        }
        catch (Exception fault) when (fault is JsonException or NotSupportedException)
        {
            throw BellwetherException.BadData("A queued message is not a job.");
        }
    }

    public string ToMessage() => Encoding.UTF8.GetString(Json.Write(this));
}

/// <param name="Source">The feeds of one source, which are fetched in turn.</param>
internal sealed record FetchJob(DatasetName Dataset, string Source) : Job(Dataset)
{
    public override string Subject() => $"source {Source}";
}

internal sealed record ForecastJob([property: JsonPropertyName("line")] ForecastKey Key) : Job(Key.Dataset)
{
    public override string Subject() => Key.ToString();
}

/// <summary>
/// One part of a large run. All its parts name the same version and snapshot, so they fit together whoever does them,
/// and whenever.
/// </summary>
/// <param name="Releases">How many releases the snapshot held.</param>
internal sealed record ShardJob(
    [property: JsonPropertyName("line")] ForecastKey Key,
    string Version,
    DateOnly AsOf,
    int Releases,
    int Index,
    int Count
) : Job(Key.Dataset)
{
    public override string Subject() => Key.ToString();

    public string RunId() =>
        Text.Digest(
            Key.InStore().Encoded,
            Version,
            Text.Exact(AsOf.DayNumber),
            Text.Exact(Releases),
            Text.Exact(Count)
        );
}

/// <summary>
/// Finishes retractions that were cut off, renews checkpoints, and prunes if that has been asked for.
/// </summary>
internal sealed record UpkeepJob(DatasetName Dataset) : Job(Dataset)
{
    public override string Subject() => "upkeep";
}

/// <summary>Stores what is unusual, and plans a forecast of each disease that has none.</summary>
internal sealed record DetectJob(DatasetName Dataset) : Job(Dataset)
{
    public override string Subject() => "detection";
}

/// <summary>It is a job of its own, so that a slow webhook holds up no forecast.</summary>
internal sealed record AlertJob(DatasetName Dataset) : Job(Dataset)
{
    public override string Subject() => "alerts";
}

internal sealed record ScoreJob(DatasetName Dataset, TargetName Target, Step Step) : Job(Dataset)
{
    public override string Subject() => $"scores of {Target} by {Step.Name()}";
}

/// <summary>Reads a share of what a dataset has stored, and checks it against its digests.</summary>
internal sealed record VerifyJob(DatasetName Dataset) : Job(Dataset)
{
    public override string Subject() => "verification";
}

/// <summary>
/// One of the forecasts that follow an editor's change. Each plans the next, so that the page can count them.
/// </summary>
/// <param name="Round">It tells this change's jobs from an earlier one's, which are dropped.</param>
internal sealed record CatchUpJob(DatasetName Dataset, string Round, int Index) : Job(Dataset)
{
    public override string Subject() => "forecasts after an edit";
}

/// <summary>It has a queue of its own, since the function app holds no trainer.</summary>
internal sealed record RetrainJob([property: JsonPropertyName("line")] ForecastKey Key) : Job(Key.Dataset)
{
    public override string Subject() => $"retraining of {Key}";
}
