using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage.Backends;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Pipeline;

public class EndToEndTests(Azurite azurite)
{
    [Fact]
    public async Task A_fetched_file_becomes_the_trainers_forecast_over_HTTP_and_in_Table_Storage()
    {
        using var sandbox = new Sandbox(Outbreaks.Daily.End.Iso());
        var account = sandbox.Environment[Stores.Variable] = azurite.NewAccount();
        await using var publisher = new Loopback(Loopback.File(Outbreaks.Daily.SeriesCsv(releases: 1)));
        await sandbox.IngestAsync("sim", Outbreaks.Daily.LocationsCsv());
        await sandbox.RunAsync($"ingest sim {publisher.Address}daily.csv");
        using var archives = sandbox.OpenArchives();
        var snapshot = await archives.SnapshotAsync("sim", null, Cancel);
        var (version, inTrainer) = Trainers.Train(snapshot, Outbreaks.Quick("seir", Step.Day), null, Cancel);
        await new ModelLifeCycle(archives).AddAsync(version, promote: false, Cancel);
        await using var served = await sandbox.ServeAsync();

        var answer = await served.PostAsync(
            "datasets/sim/forecasts",
            new
            {
                target = "deaths",
                model = "seir",
                location = "R03",
            }
        );

        var expected = inTrainer
            .Run(snapshot)
            .Forecasts.Single(forecast => forecast.Location == "R03")
            .Horizons.SelectMany(horizon => horizon.Quantiles.Values)
            .ToList();
        var quantiles = answer
            .ItemsAt("forecasts.0.horizons")
            .SelectMany(horizon => horizon.ItemsAt("quantiles"))
            .ToList();
        Assert.Equal((14 * 23, 14 * 23), (expected.Count, quantiles.Count));
        Assert.All(expected.Zip(quantiles), pair => AssertClose(pair.First, pair.Second.GetDouble(), 1e-4));
        Assert.True(
            (await served.GetAsync("datasets/sim/quality?signal=cases&location=R03")).NumberAt(
                "signals.0.changeCounts.unreported"
            ) > 0
        );
        Assert.Equal(
            answer.TextAt("forecasts"),
            (await served.GetAsync($"datasets/sim/forecasts?run={answer.TextAt("run")}")).TextAt("forecasts")
        );
        Assert.Equal(
            answer.TextAt("explanations"),
            (await served.GetAsync($"datasets/sim/explanations?run={answer.TextAt("run")}")).TextAt("explanations")
        );
        foreach (var table in new[] { "forecasts", "explanations" })
        {
            Assert.Equal(
                "R03",
                Assert
                    .Single(
                        await new TableClient(account, table)
                            .QueryAsync<TableEntity>(cancellationToken: Cancel)
                            .ToListAsync(Cancel)
                    )
                    .RowKey
            );
        }

        var blobs = await new BlobContainerClient(account, "bellwether")
            .GetBlobsAsync(cancellationToken: Cancel)
            .Select(blob => blob.Name)
            .ToListAsync(Cancel);
        Assert.Single(blobs, name => name.StartsWith("raw/sim/", StringComparison.Ordinal));
        Assert.Contains(blobs, name => name.EndsWith(".onnx", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_nightly_timer_fetches_and_publishes()
    {
        using var sandbox = new Sandbox("2026-01-14");
        await using var publisher = new Loopback(
            Loopback.File("location,date,flu\nA,2026-01-03,10\nA,2026-01-10,20\n")
        );
        await sandbox.RunAsync($"ingest d {publisher.Address}flu.csv");
        await sandbox.RunAsync("forecast d --target flu");
        publisher.Answer = Loopback.File("location,date,flu\nA,2026-01-03,10\nA,2026-01-10,26\n");
        await using var served = await sandbox.ServeAsync();

        sandbox.Clock.Advance(TimeSpan.FromHours(10));
        Assert.Equal(20, await MedianAsync());
        for (var tries = 0; tries < 600 && await MedianAsync() == 20; tries++)
        {
            sandbox.Clock.Advance(TimeSpan.FromMinutes(5));
            await Task.Delay(50, Cancel);
        }

        Assert.Equal(26, await MedianAsync());

        async Task<double> MedianAsync() =>
            (await served.GetAsync("datasets/d/forecasts")).NumberAt("forecasts.0.horizons.0.median");
    }
}
