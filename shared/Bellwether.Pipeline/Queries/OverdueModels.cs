using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Imported;

namespace Bellwether.Pipeline.Queries;

/// <summary>
/// The versions in service that the weekly retraining should have replaced. Their age shows a job that never started,
/// which leaves no failure behind. A dataset without feeds gets no new data by itself, so it is not watched.
/// </summary>
internal static class OverdueModels
{
    private const int DaysBetweenRetrainings = 7;

    public static async Task<IReadOnlyList<Manifest>> ListAsync(Depot depot, CancellationToken cancel)
    {
        List<Manifest> inService = [];
        foreach (var dataset in await depot.Datasets.ListAsync(cancel))
        {
            if (await depot.Feeds.ListAsync(dataset.Name, cancel) is [])
            {
                continue;
            }

            foreach (var promotions in await depot.Models.PromotionsAsync(dataset.Name, cancel))
            {
                if (promotions.Line.Model != ImportedModel.Id && promotions.Versions is [.., var version])
                {
                    inService.Add(await depot.Models.GetAsync(dataset.Name, version, cancel));
                }
            }
        }

        var today = depot.Clock.Today();
        return [.. inService.Where(manifest => today.DaysSince(manifest.AsOf) > DaysBetweenRetrainings)];
    }
}
