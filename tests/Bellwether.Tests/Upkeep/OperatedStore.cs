using System.Text.Json;
using Bellwether.Storage;
using Bellwether.Storage.Backends;

namespace Bellwether.Tests.Upkeep;

/// <summary>A small weekly dataset, on the embedded store or on Azurite. Today is Wednesday 21 January 2026.</summary>
public abstract class OperatedStore : IDisposable
{
    private readonly Azurite? _azurite;
    private int _folders;

    protected OperatedStore(Azurite? azurite)
    {
        _azurite = azurite;
        Location = NewLocation();
    }

    private protected Sandbox Sandbox { get; } = new();

    protected string Location
    {
        get => Sandbox.Environment[Stores.Variable];
        set => Sandbox.Environment[Stores.Variable] = value;
    }

    public void Dispose()
    {
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Thirty weeks in two places. The last has <paramref name="newest"/> cases.</summary>
    protected static string Weeks(string last = "2026-01-17", double newest = 50, double scale = 1, int count = 30) =>
        "location,date,cases\n"
        + string.Concat(
            from place in new[] { "Adams", "Berks" }
            from back in Enumerable.Range(0, count)
            let date = On(last).AddDays(-7 * back)
            select $"{place},{date.Iso()},{Text.Exact(scale * (back == 0 ? newest : 40 + date.DayNumber % 9))}\n"
        );

    private protected static IStore Open(string location) => Stores.Open(location, _ => null);

    protected string NewLocation() => _azurite?.NewAccount() ?? Sandbox.PathOf($"store-{_folders++}");

    private protected Task<Outcome> TryIngestAsync(string csv, string flags = "")
    {
        var name = $"{Text.Digest(csv)}.csv";
        Sandbox.Write(name, csv);
        return Sandbox.TryAsync($"ingest d @{name} {flags}");
    }

    /// <summary>Last week's good release and today's wrong one, each with its published forecast.</summary>
    protected async Task StoreAGoodWeekAndAWrongOneAsync()
    {
        await Sandbox.IngestAsync("d", Weeks("2026-01-10", newest: 44), "--as-of 2026-01-14");
        await Sandbox.RunAsync("forecast d --target cases --as-of 2026-01-14");
        await Sandbox.IngestAsync("d", Weeks(newest: 99));
        await Sandbox.RunAsync("forecast d --target cases");
    }

    protected async Task<double> NewestValueAsync(string flags = "", string dataset = "d") =>
        (await Sandbox.RunAsync($"observations {dataset} --signal cases --location Adams --format json {flags}"))
            .Json.ItemsAt("observations")[^1]
            .NumberAt("value");

    protected async Task<JsonElement> GetAsync(string route)
    {
        await using var served = await Sandbox.ServeAsync();
        return await served.GetAsync(route);
    }

    /// <summary>A version that is quick to make, trained on the data of a date.</summary>
    protected async Task<string> TrainAsync(string flags = "")
    {
        const string Quick = "--model deepcovid --target cases --set bootstraps=2 --set explain-origins=0";
        return (await Sandbox.RunAsync($"train d {Quick} --force {flags}")).Output.Split(' ', ':')[1];
    }
}
