using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Tables;
using Bellwether.Models;
using Bellwether.Models.Planning;
using Bellwether.Models.Prior;
using Bellwether.Models.Totals;
using Bellwether.Pipeline.Forecasting;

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

    /// <summary>A run of some locations, with the places that they are sums of, and the wholes of those that are groups.</summary>
    public static PlannedRun Plan(PreparedForecast prepared, IReadOnlyList<string> locations, SeasonRequest request, CancellationToken cancel)
    {
        var (snapshot, manifest) = (prepared.Snapshot, prepared.Model.Manifest);
        var sums = PlaceSums.Of(snapshot, manifest.Target, manifest.Step);
        List<string> wholes = [.. locations.Union(locations.Where(code => snapshot.PlaceOf(code).Group is not null).Select(sums.WholeOf).OfType<string>())];
        var run = prepared.Model.RunPart(snapshot, [.. wholes.SelectMany(sums.WithAllParts).Distinct()], explain: false);
        return run.Forecasts.Count == 0 || PlannedRun.CanPlan(snapshot, run)
            ? new(snapshot, run, request.Since, request.To, cancel)
            : throw BellwetherException.WrongCall("model", $"{manifest.Model} forecasts classes, which a season cannot go on from. Name another model.");
    }
}
