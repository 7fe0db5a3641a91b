using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

/// <summary>
/// How one period's median moved. The three parts add up to <paramref name="Median"/> less <paramref name="Before"/>.
/// </summary>
/// <param name="RevisedData">From corrections to values that the earlier forecast had.</param>
/// <param name="NewData">From periods that were reported since.</param>
internal sealed record MedianChange(
    DateOnly TargetEndDate,
    double Before,
    double Median,
    double RevisedData,
    double NewData,
    double NewModel
);

internal sealed record LocationChange(LocationCode Location, string Sentence, IReadOnlyList<MedianChange> Periods);

/// <param name="Reason">Why nothing can be compared.</param>
internal sealed record ChangesView(
    string? EarlierRun,
    DateOnly? EarlierAsOf,
    IReadOnlyList<LocationChange> Changes,
    string? Reason = null
);

/// <summary>
/// What changed since the last forecast. The earlier version is run on its own periods as they have been revised, and
/// then on today's data; what is left is the new version's doing. Nothing of it is stored.
/// </summary>
internal sealed class Changes(Archives archives, Forecaster forecaster)
{
    // A smaller part is left to the figures.
    private const double LeastShare = 0.005;

    public Language Language { get; init; } = Language.English;

    public async Task<ChangesView> OfAsync(
        RunHeader run,
        IReadOnlyList<LocationForecast> forecasts,
        CancellationToken cancel
    )
    {
        if (forecasts.All(forecast => forecast.Horizons.Count == 0))
        {
            return new(null, null, [], Language.Say("There is no median to compare."));
        }

        var published = await archives.Runs.PublishedAsync(ForecastKey.Of(run), cancel);
        if (published.FirstOrDefault(each => each.ReferenceDate < run.ReferenceDate) is not { } earlier)
        {
            return new(
                null,
                null,
                [],
                Language.Say("This model has no published forecast with an earlier reference date.")
            );
        }

        if (await forecaster.VersionOfAsync(earlier, cancel) is not { } model)
        {
            return new(
                earlier.Id,
                earlier.AsOf,
                [],
                Language.Say($"Version {earlier.ModelVersion:version} is no longer stored.")
            );
        }

        var before = forecasts is [var only]
            ? new[]
            {
                await archives.Runs.Forecasts.GetAsync(earlier, only.Location, cancel),
            }.OfType<LocationForecast>()
            : await archives.Runs.Forecasts.ListAsync(earlier, "", int.MaxValue, cancel);
        var snapshot = await archives.SnapshotOfAsync(run, cancel);
        var then = await archives.SnapshotOfAsync(earlier, cancel);
        List<string> locations = [.. forecasts.Select(forecast => forecast.Location.Value)];

        var asRevised = IsRevised(then, snapshot, model.Manifest.Inputs) ? snapshot.RevisionOf(then) : then;
        var (old, revised) = (Medians(before), Medians(model.RunPart(asRevised, locations, explain: false).Forecasts));
        var updated = Medians(
            earlier.ModelVersion == run.ModelVersion
                ? forecasts
                : model.RunPart(snapshot, locations, explain: false).Forecasts
        );
        var changes =
            from forecast in forecasts
            from horizon in forecast.Horizons
            let key = (forecast.Location, horizon.TargetEndDate)
            where old.ContainsKey(key) && revised.ContainsKey(key) && updated.ContainsKey(key)
            group new MedianChange(
                horizon.TargetEndDate,
                old[key],
                horizon.Median,
                Tidy(revised[key] - old[key]),
                Tidy(updated[key] - revised[key]),
                Tidy(horizon.Median - updated[key])
            ) by forecast.Location into periods
            select new LocationChange(
                periods.Key,
                InWords(periods.Last(), earlier, snapshot.Catalog[run.Target]),
                [.. periods]
            );
        return changes.ToList() is [_, ..] found
            ? new(earlier.Id, earlier.AsOf, found)
            : new(earlier.Id, earlier.AsOf, [], Language.Say("The two forecasts have no median for the same period."));

        static double Tidy(double value) => Math.Round(value, 8) + 0.0;
    }

    private static bool IsRevised(Snapshot then, Snapshot now, IEnumerable<string> signals) =>
        (
            from signal in signals
            from step in then.StepsOf(signal).Take(1)
            from pair in then.Published(signal, step)
            let later = now.Published(signal, step).GetValueOrDefault(pair.Key)
            select pair.Value.Known.Any(point => later?[point.Date] != point.Value)
        ).Contains(true);

    private static Dictionary<(LocationCode, DateOnly), double> Medians(IEnumerable<LocationForecast> forecasts) =>
        forecasts
            .SelectMany(
                forecast => forecast.Horizons,
                (forecast, horizon) => ((forecast.Location, horizon.TargetEndDate), horizon.Median)
            )
            .ToDictionary();

    private string InWords(MedianChange change, RunHeader earlier, Signal signal)
    {
        (string Cause, double Size)[] parts =
        [
            (Language.Say("new data"), change.NewData),
            (Language.Say("revised data"), change.RevisedData),
            (Language.Say("a new model version"), change.NewModel),
        ];
        var named = parts
            .Where(part =>
                Math.Abs(part.Size) > LeastShare * Math.Max(change.Before, change.Median)
                && Amount(Math.Abs(part.Size)) != Amount(0)
            )
            .OrderByDescending(part => Math.Abs(part.Size))
            .Select(part => $"{part.Cause} {(part.Size > 0 ? "+" : "-")}{Amount(Math.Abs(part.Size))}")
            .ToList();
        var (date, when, median) = (
            earlier.AsOf,
            Language.During(earlier.Step, change.TargetEndDate),
            Amount(change.Median)
        );
        return named.Count == 0
            ? Language.Say($"Since the forecast of {date}, the median {when} has stayed at about {median}.")
            : Language.Say(
                $"Since the forecast of {date}, the median {when} has gone from {Amount(change.Before):before} "
                    + $"to {median}: {string.Join("; ", named):causes}."
            );

        string Amount(double value) => signal.Amount(value, Language);
    }
}
