using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Models;
using Bellwether.Models.Prior;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Editing;

/// <summary>
/// A file that came in a request. It is read from memory, and only what is read from it is ever stored.
/// </summary>
internal sealed record Upload(string Name, byte[] Content, Mapping Mapping)
{
    /// <summary>As a new dataset's, it is read again if its weeks end on another day.</summary>
    public (ReadOptions Options, IReadOnlyList<FileContents> Files) Read(ReadOptions options) =>
        (options with { Mapping = Mapping }).Settle(settled =>
            [FileReaders.Read(Name, new MemoryStream(Content), settled)]
        );
}

/// <summary>Either a question, or what was understood.</summary>
internal sealed record UploadResult(FileQuestion? Question, FileSummary? Understood, bool Stored);

/// <summary>Reads files that are sent over HTTP.</summary>
internal sealed class Uploads(Archives archives)
{
    private const string Unstored = "upload";

    /// <param name="isTrial">Whether to store nothing.</param>
    public async Task<UploadResult> IngestAsync(
        DatasetName dataset,
        Upload upload,
        Consent consent,
        bool isTrial,
        Language language,
        CancellationToken cancel
    )
    {
        var ingestion = new Ingestion(archives);
        try
        {
            var (options, files) = upload.Read(await ingestion.OptionsAsync(dataset, null, null, cancel));
            if (options.Dataset.Simulated)
            {
                throw BellwetherException.WrongCall(
                    "dataset",
                    language.Say($"{dataset} is simulated, and takes no file. Name another dataset.")
                );
            }

            var (rehearsed, values) = await ingestion.RehearseAsync(options, files, consent, cancel);
            if (!isTrial && await ingestion.StoreAsync(options, files, consent, cancel) is [{ NewReleases: > 0 }])
            {
                var number = (await archives.Datasets.CatalogueAsync(dataset, cancel)).Number;
                await archives.Journal.AddAsync(
                    dataset,
                    $"An editor stored {upload.Name} as ingest {number}",
                    null,
                    cancel
                );
            }

            return new(null, FileSummary.Of(rehearsed[0], values, language), Stored: !isTrial);
        }
        catch (BellwetherException fault) when (fault.Answers.Count > 0)
        {
            return new(FileQuestion.Of(fault, language), null, Stored: false);
        }
    }

    /// <summary>
    /// A forecast by <c>prior</c> from one file alone. Data that end long ago are forecast from where they end.
    /// </summary>
    public static (Snapshot Snapshot, Run Run) Forecast(
        Upload upload,
        string? target,
        int? horizon,
        DateOnly today,
        CancellationToken cancel
    )
    {
        var (options, files) = upload.Read(
            new(new(Unstored) { Profile = Profile.None.Name }, today) { IsWeekEndOpen = true }
        );
        var snapshot = Ingestion.ValuesOf(
            options,
            BuiltInProfiles.WithEvidence(options.Dataset, files.Select(file => file.Profile)),
            files
        );
        var name =
            Diseases.In(snapshot).Count > 0 || target is not null
                ? OutbreakQueries.TargetIn(snapshot, target)
                : throw BellwetherException.BadData($"{upload.Name}: it holds no series of a disease.");
        var step = snapshot.StepsOf(name)[0];
        if (
            snapshot.Published(name, step).Values.Max(series => series.Newest) is { } newest
            && newest < ForecastCalendar.Of(step, today, snapshot.Dataset.WeekEnd).OldestUsable
        )
        {
            snapshot = snapshot.BackdatedTo(newest.AddDays(1));
        }

        var model = LoadedModel
            .Untrained(Unstored, PriorModel.Id, name, step)
            .ToHorizon(horizon)
            .WithOutlooks(null)
            .StoppedBy(cancel)
            .Warning(files[0].Notes);
        return model.LocationsIn(snapshot).Count <= PreparedForecast.MostLocations
            ? (snapshot, model.Run(snapshot, explain: true))
            : throw BellwetherException.BadData(
                $"{upload.Name}: it has over {PreparedForecast.MostLocations} locations, "
                    + $"too many to forecast in one request. Send fewer, or ingest it."
            );
    }
}
