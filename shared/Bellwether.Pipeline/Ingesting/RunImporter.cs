using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Formats.Containers;
using Bellwether.Formats.Hubverse;
using Bellwether.Formats.Reading;
using Bellwether.Models;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Imported;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Pipeline.Ingesting;

/// <param name="Target">The signal that every forecast is of; null to go by the files.</param>
/// <param name="AsSubmitted">
/// Whether each counts as known from the day before its reference date, and not from today.
/// </param>
internal sealed record RunImport(DatasetName Dataset, string Name, string? Target, bool AsSubmitted, bool Supersede);

/// <param name="Remarks">What was left out, in sentences.</param>
internal sealed record ImportedRuns(int Rounds, int NewRounds, IReadOnlyList<string> Remarks);

/// <summary>Stores forecasts that were made elsewhere, and publishes each round as a run of their model.</summary>
internal sealed class RunImporter(Archives archives, RunImport import)
{
    private readonly List<string> _remarks = [];

    public async Task<ImportedRuns> ImportAsync(IEnumerable<string> paths, CancellationToken cancel)
    {
        await new ModelLifeCycle(archives).CheckNameAsync(import.Dataset, import.Name, isForRuns: true, cancel);
        var snapshot = await archives.SnapshotAsync(import.Dataset, null, cancel);
        List<FileContents> files = [.. paths.Select(path => Read(path, snapshot))];

        var ingestion = new Ingestion(archives);
        var options = await ingestion.OptionsAsync(import.Dataset, null, null, cancel);
        var stored = await ingestion.StoreAsync(options, files, new(import.Supersede), cancel);

        snapshot = await archives.SnapshotAsync(import.Dataset, null, cancel);
        var rounds = files
            .SelectMany(file => file.Releases)
            .Cast<ForecastsRelease>()
            .Select(release => release.Round)
            .Distinct()
            .OrderBy(round => round.ReferenceDate)
            .ToList();
        foreach (var round in rounds)
        {
            await PublishAsync(snapshot, round, cancel);
        }

        return new(rounds.Count, stored.Sum(file => file.NewReleases), _remarks);
    }

    private FileContents Read(string path, Snapshot snapshot)
    {
        var forecasts = UserFile.Read(path, file => TeamForecasts.Read(path, file, anyLevels: true)).Forecasts;
        var targets = forecasts.Select(forecast => forecast.Target).Distinct().ToList();
        if (import.Target is not null && targets.Count > 1)
        {
            throw BellwetherException.BadData(
                $"{path}: --target is for a file of one target, and this has {Language.English.Some(targets)}."
            );
        }

        var unknown = targets.FindAll(target => snapshot.StepsOf(import.Target ?? target).Count == 0);
        if (unknown.Count == targets.Count)
        {
            throw BellwetherException.BadData(
                targets.Count == 0
                    ? $"{path}: it has no quantile forecasts."
                    : $"{path}: '{import.Dataset}' has no signal "
                        + $"{import.Target ?? Language.English.Some(unknown)}. Name one with --target: "
                        + $"{Language.English.Some([.. snapshot.Signals])}."
            );
        }

        _remarks.AddRange(unknown.Select(target => $"{path}: {target} is no signal of this dataset, and is left out."));
        var rounds = forecasts
            .Where(forecast => !unknown.Contains(forecast.Target))
            .GroupBy(forecast => (Target: import.Target ?? forecast.Target, forecast.ReferenceDate));
        return new(
            path,
            "hubverse forecasts",
            [
                .. rounds.Select(round =>
                    ReleaseOf(path, snapshot, round.Key.Target, round.Key.ReferenceDate, [.. round])
                ),
            ],
            [],
            [],
            Mapping.None,
            null
        );
    }

    private ForecastsRelease ReleaseOf(
        string path,
        Snapshot snapshot,
        string target,
        DateOnly given,
        List<TeamForecast> forecasts
    )
    {
        var dates = forecasts.Select(each => each.Forecast.TargetEndDate).Distinct().ToList();
        var weekEnd = snapshot.Dataset.WeekEnd;
        var step = snapshot.StepsOf(target).Cast<Step?>().LastOrDefault(each => FitsDates(each!.Value))
            ?? throw BellwetherException.BadData(
                $"{path}: the forecasts of {given.Iso()} must be for the ends of this "
                    + "dataset's periods, from horizon 0 on; "
                    + $"by day, from horizon 1. Its weeks end on {weekEnd}."
            );

        var locations = snapshot.LocationsOf(target, step).ToHashSet();
        var unknown = forecasts
            .Select(each => each.Location)
            .Distinct()
            .Where(code => !locations.Contains(code))
            .ToList();
        if (forecasts.TrueForAll(each => unknown.Contains(each.Location)))
        {
            throw BellwetherException.BadData(
                $"{path}: none of its locations ({Language.English.Some(unknown)}) is among the dataset's "
                    + $"codes ({Language.English.Some([.. locations])})."
            );
        }

        if (
            forecasts
                .CountBy(each => (each.Location, each.Forecast.TargetEndDate))
                .FirstOrDefault(each => each.Value > 1) is
            { Value: > 1 } twice
        )
        {
            throw BellwetherException.BadData(
                $"{path}: {twice.Key.Location} has two forecasts of {given.Iso()} for {twice.Key.TargetEndDate.Iso()}."
            );
        }

        _remarks.AddRange(
            unknown.Count > 0
                ? [$"Locations that this dataset lacks are left out: {Language.English.Some(unknown)}."]
                : []
        );
        var known = import.AsSubmitted ? new[] { given.AddDays(-1), snapshot.AsOf }.Min() : snapshot.AsOf;
        var values = forecasts
            .Where(each => locations.Contains(each.Location))
            .OrderBy(each => each.Location, StringComparer.Ordinal)
            .ThenBy(each => each.Forecast.TargetEndDate);
        return new(
            import.Name,
            new(known),
            new(target, step, step.EndOf(given, weekEnd)),
            [
                .. values.Select(each => new ImportedForecast(
                    each.Location,
                    each.Forecast.TargetEndDate,
                    [.. each.Forecast.Quantiles.Values]
                )),
            ]
        );

        bool FitsDates(Step each) =>
            dates.TrueForAll(date => each.EndOf(date, weekEnd) == date)
            && dates.Contains(each == Step.Day ? given.AddDays(1) : each.EndOf(given, weekEnd));
    }

    // Beside the data as they stood when the round closed.
    private async Task PublishAsync(Snapshot today, ImportedRound round, CancellationToken cancel)
    {
        var closed = new[] { ForecastCalendar.LastAsOf(round.Step, round.ReferenceDate), today.AsOf }.Min();
        if (Origins.Of(today, round.Target, round.Step, [closed]) is not [var origin])
        {
            _remarks.Add($"The {round} are stored, and not published: the dataset has no recent values for that date.");
            return;
        }

        var release = new ImportedRunsModel(import.Name).Find(today, round)!;
        var reach = round.Step.Between(round.ReferenceDate, release.Forecasts.Max(forecast => forecast.Date));
        var model = LoadedModel
            .Untrained(import.Dataset, import.Name, round.Target, round.Step)
            .ToHorizon(Math.Min(reach, round.Step.Rules().FurthestHorizon))
            .Warning(
                release.Vintage.Date > closed
                    ?
                    [
                        $"Imported on {release.Vintage.Date.Value.Iso()}. Nothing shows that it was "
                            + "made before its outcome was known.",
                    ]
                    : []
            );
        var then = origin.Open().With(release);
        await archives.Runs.PublishAsync(
            model.RunPart(then, model.LocationsIn(then), referenceDate: round.ReferenceDate),
            today.ReleaseCount,
            cancel
        );
    }
}
