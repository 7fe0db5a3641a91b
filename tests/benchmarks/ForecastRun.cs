using Bellwether.Core;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage.Backends;

namespace Bellwether.Benchmarks;

/// <summary>
/// Times a forecast of every location with its explanations, in a running process, from a snapshot that has been
/// neither merged nor cleaned yet.
/// </summary>
internal static class ForecastRun
{
    public static async Task RunAsync(string store, ForecastRequest request)
    {
        using var archives = new Archives(Stores.Open(store, _ => null), TimeProvider.System);
        var (model, snapshot, _) = await new Forecaster(archives).PrepareAsync(request, CancellationToken.None);
        var history = await archives.Datasets.HistoryAsync(snapshot.Dataset, CancellationToken.None);
        var locations = 0;
        var seconds = Timing.MedianSeconds(() => locations = model.Run(history.AsOf(snapshot.AsOf)).Forecasts.Count);
        Console.WriteLine($"forecast {request.Model}, {Text.Count(locations, "location")}: {Text.Readable(seconds)} s");
    }

    /// <summary>Prints the seconds that outlooks add to such a forecast without explanations.</summary>
    public static async Task OutlooksAsync(string store, ForecastRequest request)
    {
        using var archives = new Archives(Stores.Open(store, _ => null), TimeProvider.System);
        var (model, snapshot, _) = await new Forecaster(archives).PrepareAsync(request, CancellationToken.None);
        var history = await archives.Datasets.HistoryAsync(snapshot.Dataset, CancellationToken.None);
        var plain = new LoadedModel(model.Manifest, model.Forecaster);
        Console.WriteLine(Text.Exact(SecondsOf(model) - SecondsOf(plain)));

        double SecondsOf(LoadedModel each) =>
            Timing.MedianSeconds(() => each.Run(history.AsOf(snapshot.AsOf), explain: false));
    }
}
