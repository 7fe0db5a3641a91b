using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Tables;
using Bellwether.Models;
using Bellwether.Models.Planning;
using Bellwether.Models.Prior;
using Bellwether.Models.Totals;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Planning;

/// <param name="Since">With <paramref name="To"/>, the season's first and last days; null for its own.</param>
internal sealed record SeasonRequest(ForecastRequest Forecast, DateOnly? Since = null, DateOnly? To = null);

/// <summary>Makes the short forecast that a season goes on from. Nothing is stored.</summary>
internal sealed class Planner(Archives archives, Forecaster forecaster)
{
    /// <summary>The best model that has a version by week or by month, or else <c>prior</c>.</summary>
    public async Task<PreparedForecast> PrepareAsync(ForecastRequest request, CancellationToken cancel)
    {
        var snapshot = await archives.SnapshotForAsync(request.Dataset, request.Target, request.AsOf, cancel);
        var step = request.Step ?? snapshot.Require(request.Target, "target").First(each => each != Step.Day);
        if (step == Step.Day)
        {
            throw BellwetherException.WrongCall("step", "A season is by week or by month.");
        }

        request = request with { Target = snapshot.Catalog.CountOf(request.Target), Step = step };
        var best = await forecaster.PrepareAsync(request, cancel);
        return request.Model is null && !ModelCatalog.Of(best.Model.Manifest).AllowsForSurprises
            ? await forecaster.PrepareAsync(request with { Model = PriorModel.Id }, cancel)
            : best;
    }

    /// <summary>A new run of some locations.</summary>
    public static PlannedRun Plan(
        PreparedForecast prepared,
        IReadOnlyList<string> locations,
        SeasonRequest request,
        CancellationToken cancel
    )
    {
        var (snapshot, manifest) = (prepared.Snapshot, prepared.Model.Manifest);
        var run = prepared.Model.RunPart(
            snapshot,
            NeededFor(locations, snapshot, manifest.Target, manifest.Step),
            explain: false
        );
        return run.Forecasts.Count == 0 || PlannedRun.CanPlan(snapshot, run)
            ? new(snapshot, run, request.Since, request.To, cancel)
            : throw BellwetherException.WrongCall(
                "model",
                $"{manifest.Model} forecasts classes, which a season cannot go on from. Name another model."
            );
    }

    /// <summary>Some locations of a stored run; null if a season cannot go on from it.</summary>
    /// <param name="snapshot">The one that it was made from.</param>
    public static async Task<PlannedRun?> PlanStoredAsync(
        Archives archives,
        Snapshot snapshot,
        RunHeader header,
        IReadOnlyList<string> locations,
        (DateOnly? Since, DateOnly? To) window,
        CancellationToken cancel
    )
    {
        var needed = NeededFor(locations, snapshot, header.Target, header.Step);
        var forecasts = await new RunQueries(archives).ForecastsAsync(
            header,
            needed is [var only] ? only : null,
            cancel
        );
        var run = new Run(
            header with
            {
                Withheld = [.. header.Withheld.IntersectBy(needed, place => place.Location.Value)],
            },
            [.. forecasts.IntersectBy(needed, forecast => forecast.Location.Value)],
            []
        );
        return PlannedRun.CanPlan(snapshot, run) || (run.Forecasts.Count == 0 && header.Step != Step.Day)
            ? new(snapshot, run, window.Since, window.To, cancel)
            : null;
    }

    // With them go the places that they are sums of, and the wholes of those that are groups.
    private static List<string> NeededFor(IReadOnlyList<string> locations, Snapshot snapshot, string target, Step step)
    {
        var sums = PlaceSums.Of(snapshot, target, step);
        var wholes = locations
            .Where(code => snapshot.PlaceOf(code).Group is not null)
            .Select(sums.WholeOf)
            .OfType<string>();
        return [.. locations.Union(wholes).SelectMany(sums.WithAllParts).Distinct()];
    }
}
