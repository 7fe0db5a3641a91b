using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Ingesting;

/// <summary>What an ingest may do that would otherwise be taken for a mistake.</summary>
/// <param name="Supersede">Correct a stored release of the same source and day, or restore a retracted one.</param>
/// <param name="Force">Store values that are out of scale with the stored ones.</param>
internal sealed record Consent(bool Supersede = false, bool Force = false)
{
    /// <summary>
    /// A feed has been inspected already. It corrects itself, but never brings back what was retracted.
    /// </summary>
    public static Consent OfFeeds { get; } = new(Supersede: true, Force: true) { SkipsRetracted = true };

    public bool SkipsRetracted { get; private init; }
}

/// <summary>Holds releases against one state of a dataset's catalogue, and gathers those that are new.</summary>
internal sealed class Comparison(DatasetArchive datasets, Catalogue catalogue, ReadOptions options, Consent consent)
{
    private readonly ILookup<(string, string), ReleaseEntry> _stored = catalogue.Releases.ToLookup(entry =>
        (entry.Source, entry.Subject)
    );
    private readonly Dictionary<StreamKey, ReleaseStream> _streams = datasets
        .StreamsIn(options.Dataset.Name, catalogue)
        .ToDictionary(stream => stream.Key);
    private readonly Dictionary<ReleaseEntry, Release> _added = [];

    public IReadOnlyList<EncodedRelease> Added => [.. _added.Select(pair => new EncodedRelease(pair.Key, pair.Value))];

    /// <summary>Whether a release is new. It throws if it must not be stored.</summary>
    public bool Admit(FileContents file, EncodedRelease candidate)
    {
        var (entry, release) = candidate;
        var earlier = _stored[(entry.Source, entry.Subject)]
            .Concat(_added.Keys.Where(other => other.Source == entry.Source && other.Subject == entry.Subject))
            .ToList();
        var sameDay = earlier.FindAll(other => other.Vintage == entry.Vintage);

        // A release that is stored has been compared with those before it, and only a correction can have replaced it.
        var storedAs = sameDay.Where(other => other.Hash == entry.Hash).Max(other => (int?)other.Revision);
        var disagreement = sameDay
            .Where(other => other.Revision > (storedAs ?? -1))
            .Select(other =>
                release.FirstDisagreement(_added.GetValueOrDefault(other) ?? datasets.Contents.Read(other))
            )
            .FirstOrDefault(words => words is not null);
        if ((storedAs is not null && disagreement is null) || IsRepeat(entry, earlier) || IsRetracted(file, entry))
        {
            return false;
        }

        // A later list tells its own past a little otherwise. What was stored then stands, and its last release has
        // all.
        if (disagreement is not null && !consent.Supersede && IsRebuiltPast(file, release))
        {
            return false;
        }

        if (!consent.Force && !earlier.Exists(other => other.Hash == entry.Hash))
        {
            RefuseRescaled(file, release);
        }

        if (disagreement is not null && !consent.Supersede)
        {
            throw BellwetherException.Unless(
                "--supersede",
                $"{file.Name}: it contradicts another release of {entry.Subject} from the same source "
                    + $"({entry.Vintage}): {disagreement}. "
                    + (
                        storedAs is null
                            ? "A release is never changed. Give this one its own date with --as-of, or pass "
                                + "--supersede if it is a correction."
                            : "This file was stored before, and that release has superseded it. Pass --supersede "
                                + "to go back to this one."
                    )
            );
        }

        var revision = sameDay.Select(other => other.Revision).DefaultIfEmpty().Max() + (disagreement is null ? 0 : 1);
        return _added.TryAdd(entry with { Revision = revision }, release with { Revision = revision });
    }

    private static bool IsRebuiltPast(FileContents file, Release release) =>
        file.IsLineList && release.Vintage.Date < file.Releases.Max(each => each.Vintage.Date);

    // A file that is dated today only for want of a date, and is the same as the last, is no new release.
    private bool IsRepeat(ReleaseEntry entry, List<ReleaseEntry> earlier)
    {
        if (options.Given != default || entry.Vintage.Date != options.Today)
        {
            return false;
        }

        var last = earlier
            .Where(other => other.Vintage.Date <= options.Today)
            .GroupBy(other => (other.Vintage.Date, other.Revision))
            .MaxBy(day => day.Key);
        return last?.Any(other => other.Hash == entry.Hash) == true;
    }

    private bool IsRetracted(FileContents file, ReleaseEntry entry)
    {
        var retracted = catalogue.Retracted.LastOrDefault(each =>
            each.Entry with { Revision = entry.Revision } == entry
        );
        if (retracted is null || consent.Supersede)
        {
            return retracted is not null && consent.SkipsRetracted;
        }

        throw BellwetherException.Unless(
            "--supersede",
            $"{file.Name}: it holds the release of {retracted.InWords()}. Pass --supersede to restore it."
        );
    }

    private void RefuseRescaled(FileContents file, Release release)
    {
        if (release is not SeriesRelease series || StoredValuesOf(series) is not { } stored)
        {
            return;
        }

        var signal = options.Signals.Concat(file.Signals).FirstOrDefault(each => each.Name == series.Signal);
        if (Rescaling.Of(series, stored, signal?.IsOutcome ?? true) is { } rescaling)
        {
            throw BellwetherException.Unless(
                "--force",
                $"{file.Name}: {rescaling}. Check its unit and its decimal mark. Nothing was stored; if the "
                    + $"values are right, pass --force."
            );
        }
    }

    private Overlay? StoredValuesOf(SeriesRelease release)
    {
        var key = StreamKey.Of(release);
        var stream = _streams.GetValueOrDefault(key)
            ?? _streams.Values.LastOrDefault(other => other.Key with { BackdateDays = key.BackdateDays } == key);
        try
        {
            return stream?.Overlay;
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            // A lost release must not keep new ones out.
            return null;
        }
    }
}
