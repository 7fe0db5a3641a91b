using Bellwether.Benchmarks;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Pipeline;
using Bellwether.Storage.Backends;

switch (args)
{
    case ["seir-step", var store, var dataset, var asOf, var config, var folder]:
        SeirStep.Run(await SnapshotAsync(store, dataset, asOf), SettingsIn(config), folder);
        return 0;
    case ["deepcovid-fit", var store, var dataset, var asOf, var config]:
        DeepCovidFit.Run(await SnapshotAsync(store, dataset, asOf), SettingsIn(config));
        return 0;
    case ["forecast", var store, var dataset, var asOf, var model, var target]:
        await ForecastRun.RunAsync(store, new(dataset, target, model, AsOf: Dates.Parse(asOf, "as-of")));
        return 0;
    case ["outlooks", var store, var dataset, var target]:
        await ForecastRun.OutlooksAsync(store, new(dataset, target));
        return 0;
    case ["worker", var published, var store, var dataset, var target, .. var models]:
        await WorkerRun.RunAsync(published, store, dataset, target, models);
        return 0;
    case ["static-server", var file, var port]:
        await StaticServer.RunAsync(File.ReadAllBytes(file), int.Parse(port, provider: null));
        return 0;
    case ["repeat", var data, var file, var times]:
        await RepeatedFile.WriteAsync(data, file, int.Parse(times, provider: null));
        return 0;
    case ["daily-releases", var store, var releases]:
        await DailyReleases.StoreAsync(store, int.Parse(releases, provider: null));
        return 0;
    case ["many-places", var file, var places, var diseases]:
        ManyPlaces.Write(file, int.Parse(places, provider: null), int.Parse(diseases, provider: null));
        return 0;
    case ["outbreaks", var file]:
        PastOutbreaks.Run(file);
        return 0;
    case ["late", var store, var dataset, var target]:
        LatePlaces.Run(await SnapshotAsync(store, dataset, TimeProvider.System.Today().Iso()), target);
        return 0;
    case ["map-click", var chromium, var address]:
        await MapClick.RunAsync(chromium, address);
        return 0;
    case ["seir-scaling"]:
        SeirScaling.Run();
        return 0;
    default:
        Console.Error.WriteLine("This program is driven by tests/benchmarks/run.");
        return 2;
}

static async Task<Snapshot> SnapshotAsync(string store, string dataset, string asOf)
{
    using var archives = new Archives(Stores.Open(store, _ => null), TimeProvider.System);
    return await archives.SnapshotAsync(dataset, Dates.Parse(asOf, "as-of"), CancellationToken.None);
}

static Dictionary<string, string> SettingsIn(string config) =>
    File.ReadLines(config)
        .Where(line => !line.StartsWith('#'))
        .Select(line => line.Split('=', 2))
        .ToDictionary(pair => pair[0], pair => pair[1]);
