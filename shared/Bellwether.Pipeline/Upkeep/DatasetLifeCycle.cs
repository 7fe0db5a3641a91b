using Bellwether.Core;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Pipeline.Upkeep;

/// <summary>Ends a dataset or one of its feeds.</summary>
internal sealed class DatasetLifeCycle(Archives archives)
{
    public async Task SetFinishedAsync(DatasetName name, bool isFinished, string? reason, CancellationToken cancel)
    {
        var dataset = await archives.Datasets.GetAsync(name, cancel);
        await archives.Datasets.SaveAsync(dataset with { IsFinished = isFinished }, cancel);
        await archives.Journal.AddAsync(name, isFinished ? "Marked it finished" : "Reopened it", reason, cancel);
    }

    /// <summary>A retired feed is not fetched. The releases that it gave are kept.</summary>
    public async Task SetFeedRetiredAsync(
        DatasetName dataset,
        string name,
        bool isRetired,
        string? reason,
        CancellationToken cancel
    )
    {
        await archives.Datasets.GetAsync(dataset, cancel);
        var feeds = (await archives.Feeds.ListWithRetiredAsync(dataset, cancel)).Select(state => state.Feed).ToList();
        var feed = feeds.Find(each => each.Name == name)
            ?? throw BellwetherException.Unknown(Fault.NotFound, "feed", name, feeds.Select(each => each.Name));
        await archives.Feeds.SetRetiredAsync(dataset, name, isRetired, cancel);
        await archives.Failures.CloseAsync(dataset, $"source {feed.SourceName()}", cancel);
        await archives.Journal.AddAsync(dataset, $"{(isRetired ? "Retired" : "Resumed")} feed {name}", reason, cancel);
    }

    /// <summary>What a removal would destroy, in words.</summary>
    public async Task<string> ContentsAsync(DatasetName name, CancellationToken cancel)
    {
        _ = await archives.Datasets.FindEvenIfBeingRemovedAsync(name, cancel)
            ?? await archives.Datasets.GetAsync(name, cancel);
        try
        {
            var catalogue = await archives.Datasets.CatalogueAsync(name, cancel);
            return $"{Text.Count(catalogue.Releases.Count + catalogue.Retracted.Count, "release")}, "
                + $"{Text.Count((await archives.Feeds.ListWithRetiredAsync(name, cancel)).Count, "feed")}, "
                + $"{Text.Count((await archives.Models.ListAsync(name, cancel)).Count, "model version")} and "
                + Text.Count((await archives.Runs.AllAsync(name, cancel)).Count, "run");
        }
        catch (BellwetherException fault) when (fault.IsDamage)
        {
            return "all that is left of its releases, feeds, model versions and runs";
        }
    }

    /// <summary>Destroys a dataset. Doing it again finishes what was cut off.</summary>
    public async Task RemoveAsync(DatasetName name, string? reason, CancellationToken cancel)
    {
        var contents = await ContentsAsync(name, cancel);
        if (await archives.Datasets.FindEvenIfBeingRemovedAsync(name, cancel) is { IsBeingRemoved: false } dataset)
        {
            await archives.Journal.AddAsync(name, $"Removed it, with {contents}", reason, cancel);
            await archives.Datasets.SaveAsync(dataset with { IsBeingRemoved = true }, cancel);
        }

        await new DatasetEraser(archives.Store).EraseAsync(name, cancel);
        await archives.Datasets.ForgetAsync(name, cancel);
    }
}
