using System.IO.Compression;
using Bellwether.Core.Forecasts;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Storage;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Forecasts;
using Microsoft.Data.Sqlite;

namespace Bellwether.Tests.Storage;

/// <summary>A store that the first release wrote. <c>tests/format-1/make.sh</c> makes it.</summary>
public class Format1Tests(Azurite azurite)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Its_model_versions_give_the_forecasts_that_they_gave(bool inAzure)
    {
        using var sandbox = await OpenAsync(inAzure);
        using var archives = sandbox.OpenArchives();
        List<ForecastKey> keys =
        [
            .. await archives.Runs.KeysAsync("simulated-weeks", Cancel),
            .. await archives.Runs.KeysAsync("simulated-days", Cancel),
        ];

        Assert.Equal(3, keys.Count);
        foreach (var key in keys)
        {
            var header = (await archives.Runs.NewestAsync(key, null, Cancel))!;
            var stored = await archives.Runs.Forecasts.ListAsync(header, "", 10, Cancel);
            var again = await new Forecaster(archives).RunOnDemandAsync(
                new(key.Dataset, key.Target, key.Model, key.Step, header.AsOf),
                Cancel
            );

            Assert.NotEmpty(stored);
            Assert.Equal(header.ModelVersion, again.Header.ModelVersion);
            Assert.Equal(QuantilesOf(stored), QuantilesOf(again.Forecasts), (then, now) =>
                Math.Abs(then - now) <= 1e-3 * (1 + then)
            );
        }

        static IEnumerable<double> QuantilesOf(IEnumerable<LocationForecast> forecasts) =>
            forecasts.SelectMany(forecast => forecast.Horizons).SelectMany(horizon => horizon.Quantiles.Values);
    }

    [Fact]
    public async Task Its_signals_mean_what_they_meant_even_after_more_is_ingested()
    {
        using var sandbox = await OpenAsync(inAzure: false);

        await sandbox.IngestAsync(
            "simulated-days",
            "location,date,rainfall,humidity\nA,2025-12-17,1,50\nA,2025-12-18,2,60\n"
        );

        var signals = (await sandbox.RunAsync("signals simulated-days --format json")).Json.ItemsAt("signals");
        Assert.Equal(
            [
                "cases count cases",
                "deaths count deaths",
                "humidity rate covariate",
                "new-tests count other",
                "rainfall count other",
            ],
            signals.Select(signal => $"{signal.TextAt("name")} {signal.TextAt("measure")} {signal.TextAt("role")}")
        );
    }

    // With nothing to migrate, there is no migration to interrupt.
    [Fact]
    public async Task Opening_it_rewrites_nothing()
    {
        using var sandbox = await OpenAsync(inAzure: false);
        var before = JsonOf(RowsOf(sandbox));

        await sandbox.RunAsync("signals simulated-weeks");
        await sandbox.RunAsync("explain simulated-weeks --target flu-admissions --as-of 2025-12-17");

        Assert.Equal(before, JsonOf(RowsOf(sandbox)));
    }

    private static List<StoredRow> RowsOf(Sandbox sandbox)
    {
        using var database = new SqliteConnection($"Data Source={sandbox.PathOf("store/tables.db")};Pooling=False");
        database.Open();
        using var query = new SqliteCommand("SELECT name, part, key, content FROM rows ORDER BY 1, 2, 3", database);
        using var reader = query.ExecuteReader();
        List<StoredRow> rows = [];
        while (reader.Read())
        {
            var table = Text.ParseName<StoreTable>(reader.GetString(0), "table");
            rows.Add(new(table, reader.GetString(1), new(reader.GetString(2), (byte[])reader[3])));
        }

        return rows;
    }

    private async Task<Sandbox> OpenAsync(bool inAzure)
    {
        var sandbox = new Sandbox();
        await ZipFile.ExtractToDirectoryAsync(
            Path.Combine(Repository, "tests", "format-1", "store.zip"),
            sandbox.Folder,
            Cancel
        );
        if (!inAzure)
        {
            return sandbox;
        }

        sandbox.Environment[Stores.Variable] = azurite.NewAccount();
        using var azure = Stores.Open(sandbox.Environment[Stores.Variable], _ => null);
        foreach (var (table, partition, row) in RowsOf(sandbox))
        {
            await azure.WriteRowsAsync(table, partition, [row], Cancel);
        }

        foreach (var file in Directory.GetFiles(sandbox.PathOf("store/blobs"), "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(sandbox.PathOf("store/blobs"), file);
            await azure.WriteBlobAsync(name, await File.ReadAllBytesAsync(file, Cancel), Cancel);
        }

        return sandbox;
    }

    private sealed record StoredRow(StoreTable Table, string Partition, Row Row);
}
