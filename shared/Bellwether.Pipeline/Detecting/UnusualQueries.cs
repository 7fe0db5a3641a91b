using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;

namespace Bellwether.Pipeline.Detecting;

/// <summary>Which values to judge. The defaults are the newest of every signal that measures disease.</summary>
/// <param name="From">With <paramref name="To"/>, a range of periods in place of the newest.</param>
internal sealed record UnusualQuery(string? Target = null, DateOnly? From = null, DateOnly? To = null);

/// <summary>Finds what is unusual, and stores it for the night.</summary>
internal sealed class UnusualQueries(Archives archives)
{
    public Language Language { get; init; } = Language.English;

    /// <summary>The stored findings are given while they are of the snapshot's data and settings.</summary>
    public async Task<UnusualView> ViewAsync(Snapshot snapshot, UnusualQuery query, CancellationToken cancel)
    {
        var signals =
            query.Target is { } target && !Diseases.AreMeantBy(target, snapshot) ? [target] : Diseases.In(snapshot);
        return (query.From, query.To) switch
        {
            (null, null) => await NewestAsync(snapshot, signals, cancel),
            ({ } from, { } to) when from <= to => UnusualView.Of(
                snapshot,
                [.. signals.SelectMany(signal => PastFindings.Of(snapshot, signal, from, to))],
                [],
                Language
            ),
            _ => throw BellwetherException.WrongCall(
                "from",
                "Give both ends of the range, from and to, in that order."
            ),
        };
    }

    public async Task<UnusualView> NewestAsync(Snapshot snapshot, IEnumerable<string> signals, CancellationToken cancel)
    {
        List<SignalFindings> all = [];
        foreach (var signal in signals)
        {
            var stored = await archives.Findings.FindAsync(snapshot.Dataset.Name, signal, SourceOf(snapshot), cancel);
            all.Add(stored ?? SignalFindings.Of(snapshot, signal));
        }

        return UnusualView.Of(
            snapshot,
            [.. all.SelectMany(each => each.Findings)],
            all.SelectMany(CaveatsOf),
            Language
        );
    }

    /// <summary>Stores today's findings. Returns those of the signals that are still reported.</summary>
    public async Task<UnusualView> StoreAsync(DatasetName dataset, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        foreach (var signal in Diseases.In(snapshot))
        {
            await archives.Findings.SaveAsync(dataset, SourceOf(snapshot), SignalFindings.Of(snapshot, signal), cancel);
        }

        return await NewestAsync(snapshot, Diseases.CurrentIn(snapshot), cancel);
    }

    /// <summary>
    /// The same settings with each range's signal and location checked, and the location as its code.
    /// </summary>
    public static DetectionSettings Checked(DetectionSettings settings, Snapshot snapshot)
    {
        return settings with { LeftOut = [.. settings.LeftOut.Select(CheckedRange)] };

        LeftOutRange CheckedRange(LeftOutRange range)
        {
            var signals = range.Signal is { } signal ? [snapshot.Catalog.CountOf(signal)] : Diseases.In(snapshot);
            var locations = signals.SelectMany(each =>
                snapshot.LocationsOf(each, snapshot.Require(each, "leave-out")[0])
            );
            List<string> known = [.. locations.Distinct()];
            return range with
            {
                Signal = range.Signal is null ? null : signals[0],
                Location = range.Location is null ? null : snapshot.Profile.Places.Find(range.Location, known),
            };
        }
    }

    private static string SourceOf(Snapshot snapshot) =>
        Text.Digest(snapshot.Described.Digest(), snapshot.AsOf.Iso(), Text.Exact(snapshot.ReleaseCount));

    private IEnumerable<string> CaveatsOf(SignalFindings signal)
    {
        if (signal is { Unreported.Count: > 0, NewestDatum: { } newest })
        {
            yield return Language.Say(
                $"No report of {signal.Signal:signal} for {Language.Period(signal.Step, newest):period} from "
                    + $"{Language.Some(signal.Unreported):locations}."
            );
        }

        if (signal.Unjudged.Count > 0)
        {
            yield return Language.Say(
                $"Too few values to judge {signal.Signal:signal} in {Language.Some(signal.Unjudged):locations}."
            );
        }
    }
}
