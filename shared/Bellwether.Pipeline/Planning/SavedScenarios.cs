using Bellwether.Core;
using Bellwether.Storage;

namespace Bellwether.Pipeline.Planning;

internal sealed record SavedScenario(string Name, TargetName Target, Scenario Scenario);

/// <summary>
/// The scenarios that the page and the bulletin show beside a dataset's season. Only their terms are stored.
/// </summary>
internal sealed class SavedScenarios(Archives archives)
{
    private const int MostOfTarget = 6;
    private const int LongestName = 60;

    private readonly Documents<SavedScenario> _saved = new(archives.Store, StoreTable.Datasets);

    public async Task<List<SavedScenario>> ListAsync(
        DatasetName dataset,
        TargetName target,
        CancellationToken cancel
    ) => [.. (await _saved.ListAsync(PartitionOf(dataset), cancel)).Where(saved => saved.Target == target)];

    public async Task SaveAsync(DatasetName dataset, SavedScenario saved, CancellationToken cancel)
    {
        var others = (await ListAsync(dataset, saved.Target, cancel)).Count(each => each.Name != saved.Name);
        var fault =
            saved.Scenario.Span() != ScenarioSpan.Season ? "Only a scenario over the season can be saved."
            : saved.Name.Trim().Length is 0 or > LongestName ? $"A scenario's name has 1 to {LongestName} characters."
            : others >= MostOfTarget
                ? $"{saved.Target} has {MostOfTarget} saved scenarios, which is the most. Drop one with --forget."
            : null;
        await (
            fault is null
                ? _saved.PutAsync(PartitionOf(dataset), KeyOf(saved.Target, saved.Name), saved, cancel)
                : throw BellwetherException.WrongCall("save", fault)
        );
    }

    public async Task ForgetAsync(DatasetName dataset, TargetName target, string name, CancellationToken cancel)
    {
        var names = (await ListAsync(dataset, target, cancel)).ConvertAll(saved => saved.Name);
        await (
            names.Contains(name)
                ? _saved.DeleteAsync(PartitionOf(dataset), [KeyOf(target, name)], cancel)
                : throw BellwetherException.Unknown(Fault.NotFound, "scenario", name, names)
        );
    }

    private static Key PartitionOf(DatasetName dataset) => new("scenarios", dataset);

    private static Key KeyOf(TargetName target, string name) => new(Text.Digest(target), name);
}
