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

    public static async Task<IReadOnlyList<Manifest>> ListAsync(Archives archives, CancellationToken cancel)
    {
        List<Manifest> inService = [];
        foreach (var dataset in await archives.Datasets.ListAsync(cancel))
        {
            if (await archives.Feeds.ListAsync(dataset.Name, cancel) is [])
            {
                continue;
            }

            foreach (var promotions in await archives.Models.PromotionsAsync(dataset.Name, cancel))
            {
                if (promotions.Key.Model != ImportedModel.Id && promotions.Versions is [.., var version])
                {
                    inService.Add(await archives.Models.GetAsync(dataset.Name, version, cancel));
                }
            }
        }

        var today = archives.Clock.Today();
        return [.. inService.Where(manifest => today.DaysSince(manifest.AsOf) > DaysBetweenRetrainings)];
    }
}
