using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;

namespace Bellwether.Storage.Releases;

/// <summary>One ingest or one retraction.</summary>
/// <param name="Number">Lines are numbered from 1, with no gap.</param>
/// <param name="Digest">Of this line and all before it.</param>
internal sealed record LedgerLine(
    int Number,
    string Digest,
    DateTimeOffset At,
    IReadOnlyList<ReleaseEntry> Added,
    IReadOnlyList<ReleaseEntry> Retracted,
    string? Reason
)
{
    /// <summary>In a retraction, the signals that it touches: those retracted, and those derived from them.</summary>
    public IReadOnlyList<string>? Signals { get; init; }
}

/// <param name="AddedIn">The number of the line that added it; 0 in format 1.</param>
/// <param name="By">The line that retracted it.</param>
internal sealed record RetractedRelease(ReleaseEntry Entry, int AddedIn, LedgerLine By)
{
    /// <summary>Whether it was among the releases of a snapshot.</summary>
    /// <param name="asOf">Null for a snapshot that was backdated, and so may hold later releases.</param>
    public bool WasIn(int edition, DateOnly? asOf) =>
        AddedIn <= edition && edition < By.Number && Entry.Vintage.IsKnownBy(asOf ?? DateOnly.MaxValue);

    /// <summary>It begins in lower case and has no full stop.</summary>
    public string InWords() =>
        $"{Entry.InWords()}, which was retracted on {DateOnly.FromDateTime(By.At.UtcDateTime).Iso()}"
        + (By.Reason is null ? "" : $" ({By.Reason})");
}

/// <summary>A dataset's releases, as the lines of its ledger leave them.</summary>
/// <param name="AddedIn">The releases that stand, each with the number of the line that added it.</param>
internal sealed record Catalogue(
    int Number,
    string Digest,
    IReadOnlyDictionary<ReleaseEntry, int> AddedIn,
    IReadOnlyList<RetractedRelease> Retracted
)
{
    /// <summary>Oldest first, in an order that does not depend on the order of ingesting.</summary>
    public IReadOnlyList<ReleaseEntry> Releases { get; } =
    [
        .. AddedIn
            .Keys.OrderBy(entry => entry.Vintage.Order(entry.Revision))
            .ThenBy(entry => entry.Name(), StringComparer.Ordinal),
    ];

    public Edition Edition => new(Number, Retracted.Count);

    /// <summary>Format 1 had no ledger, only a set of releases.</summary>
    public static Catalogue Of(IEnumerable<ReleaseEntry> format1)
    {
        var releases = format1.Distinct().ToDictionary(entry => entry, _ => 0);
        return new(
            0,
            Text.Digest(releases.Keys.Select(entry => entry.Name()).Order(StringComparer.Ordinal)),
            releases,
            []
        );
    }

    public LedgerLine Next(
        DateTimeOffset at,
        IReadOnlyList<ReleaseEntry> added,
        IReadOnlyList<ReleaseEntry> retracted,
        string? reason = null
    )
    {
        var digest = Text.Digest([
            Digest,
            .. added.Select(entry => entry.Name()),
            "less",
            .. retracted.Select(entry => entry.Name()),
        ]);
        return new(Number + 1, digest, at, added, retracted, reason);
    }

    /// <summary>Null if a line is missing before or among these.</summary>
    public Catalogue? After(IReadOnlyList<LedgerLine> lines)
    {
        if (lines.Count == 0)
        {
            return this;
        }

        var first = lines[0];
        if (
            Next(first.At, first.Added, first.Retracted).Digest != first.Digest
            || lines[^1].Number != Number + lines.Count
        )
        {
            return null;
        }

        var addedIn = AddedIn.ToDictionary();
        var retracted = Retracted.ToList();
        foreach (var line in lines)
        {
            foreach (var entry in line.Added)
            {
                addedIn.TryAdd(entry, line.Number);
            }

            foreach (var entry in line.Retracted)
            {
                addedIn.Remove(entry, out var number);
                retracted.Add(new(entry, number, line));
            }
        }

        return new(lines[^1].Number, lines[^1].Digest, addedIn, retracted);
    }
}
