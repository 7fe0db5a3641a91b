using Bellwether.Core.Places;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>Locations and their signals under one name. Its week end and level are fixed by the first ingest.</summary>
internal sealed record Dataset(
    DatasetName Name,
    DayOfWeek WeekEnd = DayOfWeek.Saturday,
    Level Level = Level.State,
    bool Simulated = false
)
{
    public DatasetName Name { get; } =
        Name.IsValid
            ? Name
            : throw BellwetherException.WrongCall(
                "dataset",
                $"A dataset's name is 1 to 50 lower-case letters, digits and hyphens, not '{Name}'."
            );

    /// <summary>The name of its built-in profile. It is null in a dataset of format 1.</summary>
    public string? Profile { get; init; }

    /// <summary>Whether the user named that profile, so that no file changes it.</summary>
    public bool IsProfileChosen { get; init; }

    /// <summary>The user's own, in place of the built-in profile's.</summary>
    public LocalKnowledge? Knowledge { get; init; }

    /// <summary>The user's own, in place of the usual.</summary>
    public DetectionSettings? Detection { get; init; }

    /// <summary>Whether no more data are expected, so that it is never stale.</summary>
    public bool IsFinished { get; init; }

    /// <summary>Whether its runs wait as drafts until an editor approves them.</summary>
    public bool HoldsDrafts { get; init; }

    /// <summary>A removal takes many steps. From its first, the dataset can be neither read nor added to.</summary>
    public bool IsBeingRemoved { get; init; }

    public DetectionSettings DetectionOrUsual() => Detection ?? DetectionSettings.Usual;
}

/// <summary>A dataset with all that is needed to make sense of its releases.</summary>
internal sealed record DescribedDataset(Dataset Dataset, Profile Profile, IReadOnlyList<Signal> Signals)
{
    /// <summary>It changes whenever the same releases would come to mean something else.</summary>
    public string Digest() => Text.Digest(Json.Sha256(Dataset), Json.Sha256(Signals));
}
