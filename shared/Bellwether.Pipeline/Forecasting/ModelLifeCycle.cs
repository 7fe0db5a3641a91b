using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Pipeline.Forecasting;

internal sealed record VersionStatus(bool Promoted, Manifest Manifest);

/// <summary>Stores model versions, and decides which is in service.</summary>
internal sealed class ModelLifeCycle(Depot depot)
{
    /// <summary>Stores a version, and promotes it if asked to or if it is its line's first. Returns whether it is in service.</summary>
    public async Task<bool> AddAsync(ModelVersion version, bool promote, CancellationToken cancel)
    {
        await depot.Models.AddAsync(version, cancel);
        var promotions = await depot.Models.PromotionsAsync(Line.Of(version.Manifest), cancel);
        if (promote || promotions.Versions.Count == 0)
        {
            await PromoteAsync(version.Manifest, cancel);
            return true;
        }

        return promotions.Versions[^1] == version.Manifest.Version;
    }

    /// <summary>Puts a version in service, once its stored files have matched their checksums and loaded.</summary>
    public async Task PromoteAsync(Manifest manifest, CancellationToken cancel)
    {
        LoadedModel.From(await depot.Models.LoadAsync(manifest, cancel));
        var (line, versions, rolledBack) = await depot.Models.PromotionsAsync(Line.Of(manifest), cancel);
        await depot.Models.SaveAsync(new(line, [.. versions.Except([manifest.Version]), manifest.Version], [.. rolledBack.Except([manifest.Version])]), cancel);
    }

    /// <summary>Returns a line to the version promoted before the present one, and names it.</summary>
    public async Task<string> RollBackAsync(Line line, CancellationToken cancel)
    {
        var (_, versions, rolledBack) = await depot.Models.PromotionsAsync(line, cancel);
        if (versions.Count < 2)
        {
            throw new BellwetherException(Fault.NotFound, $"No earlier version of {line} has been promoted. `bellwether models list {line.Dataset}` shows what there is.");
        }

        await depot.Models.SaveAsync(new(line, [.. versions.SkipLast(1)], [.. rolledBack, versions[^1]]), cancel);
        return versions[^2];
    }

    public async Task<IReadOnlyList<VersionStatus>> ListAsync(string? dataset, CancellationToken cancel)
    {
        List<VersionStatus> all = [];
        foreach (var each in dataset is null ? await depot.Datasets.ListAsync(cancel) : [await depot.Datasets.GetAsync(dataset, cancel)])
        {
            var inService = (await depot.Models.PromotionsAsync(each.Name, cancel)).Select(promotions => promotions.Versions[^1]).ToHashSet();
            all.AddRange((await depot.Models.ListAsync(each.Name, cancel)).Select(manifest => new VersionStatus(inService.Contains(manifest.Version), manifest)));
        }

        return all;
    }

    /// <summary>
    /// The version that forecasts as of a date: the one in service, or for a replay of an earlier date the newest trained on no later data.
    /// Null if the line has none that old.
    /// </summary>
    public async Task<Manifest?> VersionAsync(Line line, DateOnly asOf, bool replay, CancellationToken cancel)
    {
        var (_, versions, rolledBack) = await depot.Models.PromotionsAsync(line, cancel);
        if (!replay && versions is [.., var current] && await depot.Models.GetAsync(line.Dataset, current, cancel) is var promoted && promoted.AsOf <= asOf)
        {
            return promoted;
        }

        return (await depot.Models.ListAsync(line.Dataset, cancel))
            .Where(manifest => Line.Of(manifest) == line && manifest.AsOf <= asOf && !rolledBack.Contains(manifest.Version))
            .MaxBy(manifest => (manifest.AsOf, versions.ToList().IndexOf(manifest.Version)));
    }

    public static BellwetherException Untrained(Line line, DateOnly asOf) => new(
        Fault.NotFound,
        $"No version of {line} in '{line.Dataset}' was trained on data up to {asOf.Iso()}. Train one: "
        + $"bellwether train {line.Dataset} --model {line.Model} --target {line.Target} --step {line.Step.Name()} --as-of {asOf.Iso()}",
        "model");
}
