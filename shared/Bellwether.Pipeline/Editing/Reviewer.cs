using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Models;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Editing;

/// <summary>A place whose forecast is kept back, and why.</summary>
internal sealed record Withholding(string Location, string Reason);

/// <summary>An editor's approval of a draft, with all the drafts of its target.</summary>
/// <param name="Run">The draft that was looked at. If a newer one has replaced it, nothing is approved.</param>
internal sealed record Verdict(string Run, string? Note = null, IReadOnlyList<Withholding>? Withheld = null);

/// <summary>
/// Holds a dataset's runs as drafts, and publishes those that an editor approves. No number is ever changed.
/// </summary>
internal sealed class Reviewer(Archives archives)
{
    public const int LongestNote = 1000;

    /// <summary>Words of an editor's, which must be there.</summary>
    public static string Checked(string? text, string parameter) =>
        text?.Trim() is { Length: > 0 and <= LongestNote } words
        && !words.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\r'))
            ? words
            : throw BellwetherException.WrongCall(
                parameter,
                $"A {parameter} is text of 1 to {LongestNote} characters."
            );

    /// <summary>Drafts that still wait when it is turned off are dropped; the next forecasts are served.</summary>
    public async Task HoldAsync(DatasetName name, bool holdsDrafts, CancellationToken cancel)
    {
        var dataset = await archives.Datasets.GetAsync(name, cancel);
        if (dataset.HoldsDrafts != holdsDrafts)
        {
            await archives.Datasets.SaveAsync(dataset with { HoldsDrafts = holdsDrafts }, cancel);
            await archives.Journal.AddAsync(
                name,
                holdsDrafts ? "Began to hold its runs as drafts" : "Stopped holding its runs as drafts",
                null,
                cancel
            );
        }

        foreach (var draft in holdsDrafts ? [] : await archives.Runs.Drafts.ListAsync(name, cancel))
        {
            await archives.Runs.DropDraftAsync(draft.Run, cancel);
        }
    }

    /// <summary>For each target, the draft that would be served: that of the best model which has forecasts.</summary>
    public async Task<IReadOnlyList<RunHeader>> WaitingAsync(DatasetName dataset, CancellationToken cancel)
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var drafts = (await archives.Runs.Drafts.ListAsync(dataset, cancel)).Select(draft => draft.Run);
        return
        [
            .. drafts
                .OrderBy(run => (run.Locations == 0, ModelCatalog.Preference(run.Model, run.Step)))
                .DistinctBy(run => run.Target)
                .OrderBy(run => run.Target),
        ];
    }

    /// <summary>Returns the id of the run that is now served.</summary>
    public async Task<string> ApproveAsync(DatasetName dataset, Verdict verdict, CancellationToken cancel)
    {
        var today = await archives.SnapshotAsync(dataset, null, cancel);
        var drafts = await archives.Runs.Drafts.ListAsync(dataset, cancel);
        var seen = drafts.FirstOrDefault(draft => draft.Run.Id == verdict.Run)?.Run
            ?? throw new BellwetherException(
                Fault.NotFound,
                $"'{dataset}' has no draft '{verdict.Run}'. It has been approved, or a newer one has replaced it.",
                "run"
            );
        if (seen.Edition < today.Edition.Number)
        {
            throw BellwetherException.BadData(
                "The data have changed since this draft was made. Wait for the next one, or forecast again."
            );
        }

        var note = string.IsNullOrWhiteSpace(verdict.Note) ? null : Checked(verdict.Note, "note");
        var known = today.LocationsOf(seen.Target, seen.Step);
        var withheld = (verdict.Withheld ?? [])
            .Select(place => new Withholding(
                today.Profile.Places.Find(place?.Location ?? "", known),
                Checked(place!.Reason, "reason")
            ))
            .DistinctBy(place => place.Location)
            .ToList();

        // The draft that was looked at goes last, so that an approval which is cut off can be given again.
        var served = "";
        foreach (
            var draft in drafts
                .Where(draft => draft.Run.Target == seen.Target && draft.Run.Edition == seen.Edition)
                .OrderBy(draft => draft.Run.Id == seen.Id)
        )
        {
            served = (
                await archives.Runs.PublishAsync(
                    await ApprovedAsync(draft.Run, note, withheld, cancel),
                    draft.Releases,
                    cancel
                )
            ).Id;
            await archives.Runs.DropDraftAsync(draft.Run, cancel);
        }

        await archives.Journal.AddAsync(
            dataset,
            $"Approved the draft of {seen.Target} as of {seen.AsOf.Iso()}, as run {served}",
            note,
            cancel
        );
        foreach (var (location, reason) in withheld)
        {
            await archives.Journal.AddAsync(dataset, $"Withheld {location} from run {served}", reason, cancel);
        }

        return served;
    }

    /// <summary>Adds a value to those that models must not use. The reported value stays stored.</summary>
    public async Task ExcludeAsync(DatasetName dataset, Exclusion asked, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotAsync(dataset, null, cancel);
        var (step, locations) = DataQueries.Scope(snapshot, asked.Signal ?? "", null, asked.Location ?? "");
        if (
            locations is not [var location]
            || double.IsNaN(snapshot.Published(asked.Signal!, step)[location][asked.Date])
        )
        {
            throw new BellwetherException(
                Fault.NotFound,
                $"{asked.Signal} has no value in {asked.Location} that is dated {asked.Date.Iso()}.",
                "date"
            );
        }

        var exclusion = asked with { Location = location, Reason = Checked(asked.Reason, "reason") };
        List<Exclusion> all =
        [
            .. snapshot.Exclusions.Where(each => each with { Reason = "" } != exclusion with { Reason = "" }),
            exclusion,
        ];
        var ingestion = new Ingestion(archives);
        var list = new FileContents(
            "exclusions",
            "exclusions",
            [new ExclusionsRelease(Sources.Table, new(snapshot.AsOf), all)],
            [],
            [],
            Mapping.None,
            null
        );
        await ingestion.StoreAsync(
            await ingestion.OptionsAsync(dataset, null, null, cancel),
            [list],
            new(Supersede: true),
            cancel
        );
        await archives.Journal.AddAsync(
            dataset,
            $"Excluded {exclusion.Signal} in {location} on {exclusion.Date.Iso()}",
            exclusion.Reason,
            cancel
        );
    }

    private async Task<Run> ApprovedAsync(
        RunHeader draft,
        string? note,
        List<Withholding> withheld,
        CancellationToken cancel
    )
    {
        var reasons = withheld.ToDictionary(place => place.Location, place => place.Reason);
        var forecasts = (await archives.Runs.Forecasts.ListAsync(draft, "", int.MaxValue, cancel)).ToLookup(forecast =>
            reasons.ContainsKey(forecast.Location)
        );
        var explanations = await archives.Runs.Explanations.ListAsync(draft, "", int.MaxValue, cancel);
        if (forecasts[true].Any() && !forecasts[false].Any())
        {
            throw BellwetherException.WrongCall(
                "withheld",
                "That withholds every location. To publish nothing, leave the draft unapproved."
            );
        }

        var header = draft with
        {
            Id = Text.Digest(draft.Id, Json.Sha256(new Verdict(draft.Id, note, withheld))),
            Approval = new(draft.Id, archives.Clock.Today(), note),
            Locations = forecasts[false].Count(),
            Withheld =
            [
                .. draft
                    .Withheld.Concat(
                        forecasts[true]
                            .Select(forecast => new Withheld(
                                forecast.Location,
                                reasons[forecast.Location],
                                forecast.NewestDatum
                            )
                            {
                                ByEditor = true,
                            })
                    )
                    .OrderBy(place => place.Location.Value, StringComparer.Ordinal),
            ],
        };
        return new(
            header,
            [.. forecasts[false]],
            [.. explanations.Where(explanation => !reasons.ContainsKey(explanation.Location))]
        );
    }
}
