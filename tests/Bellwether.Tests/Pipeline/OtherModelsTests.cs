using System.Text.RegularExpressions;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Hubverse;
using Bellwether.Training.Export;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Pipeline;

/// <summary>Features that go out, and graphs and forecasts that come in.</summary>
public sealed class OtherModelsTests : IAsyncLifetime
{
    private const string Cases = "d --target cases";
    private const string Header =
        "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n";

    private readonly Sandbox _sandbox = new(Story.Today.Iso());
    private readonly Story _story = new(seed: 1, Step.Week, places: 4, periods: 30);

    public async ValueTask InitializeAsync() => await _sandbox.IngestAsync("d", _story.Csv(), "--backdate 1");

    public ValueTask DisposeAsync()
    {
        _sandbox.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Exported_rows_are_as_they_stood_and_labels_lead_to_what_followed()
    {
        await _sandbox.RunAsync($"features {Cases} --out @now.csv");
        await _sandbox.RunAsync($"features {Cases} --out @then.csv --as-of {Story.Today.AddDays(-70).Iso()}");
        await _sandbox.RunAsync($"features {Cases} --out @now.parquet");

        var (now, then) = (Rows("now.csv"), Rows("then.csv"));
        var (value, label) = (Array.IndexOf(now[0], "value"), Array.IndexOf(now[0], "label_1"));
        Assert.Equal(then.Select(row => row[..label]), now.Take(then.Count).Select(row => row[..label]));
        Assert.Equal("", then[^1][label]);
        var (first, next) = (now[1], now[1 + 4]);
        AssertClose(
            HubRow.Number(next[value]) + 1,
            (HubRow.Number(first[value]) + 1) * Math.Exp(HubRow.Number(first[label])),
            1e-6
        );
        await using var parquet = await Parquet.ParquetReader.CreateAsync(
            _sandbox.PathOf("now.parquet"),
            cancellationToken: Cancel
        );
        Assert.Equal(now[0], parquet.Schema.DataFields.Select(field => field.Name));
        Assert.Equal(now.Count - 1, parquet.RowGroups.Sum(group => group.RowCount));

        List<string[]> Rows(string file) => [.. File.ReadLines(_sandbox.PathOf(file)).Select(line => line.Split(','))];
    }

    [Fact]
    public async Task A_graph_that_names_columns_is_backtested_served_explained_and_made_a_member()
    {
        await WriteGraphAsync("log_change_0_1", "all_change_2");
        await _sandbox.RunAsync(
            "models import d @model.onnx --target cases --name ours --as-of "
                + $"{Story.Today.AddDays(-28).Iso()} --promote --force"
        );

        var backtest = await _sandbox.RunAsync(
            $"backtest {Cases} --model ours --from 2026-01-03 --to 2026-01-17 --out @trial"
        );
        var explained = (await _sandbox.RunAsync($"explain {Cases} --model ours --format json")).Json;
        await _sandbox.RunAsync($"train {Cases} --model ensemble --set members=prior,ours --set weeks=12");
        var members = (await _sandbox.RunAsync($"explain {Cases} --format json")).Json.ItemsAt(
            "explanations.0.figures.members"
        );

        Assert.Matches("(?m)^ours +[0-9]", backtest.Output);
        Assert.NotEqual(0, explained.NumberAt("explanations.0.figures.horizons.0.contributions.other-locations"));
        Assert.Equal(0, explained.NumberAt("explanations.0.figures.horizons.0.contributions.season"));
        Assert.Equal(["ours", "prior"], members.Select(member => member.TextAt("model")).Order());
        Assert.All(members, member => Assert.True(member.NumberAt("relativeScore") > 0));
    }

    [Fact]
    public async Task An_unknown_column_and_a_member_that_was_never_imported_are_refused()
    {
        await WriteGraphAsync("log_change_0_1", "moon_phase");

        var import = await _sandbox.TryAsync("models import d @model.onnx --target cases --name ours");
        var train = await _sandbox.TryAsync($"train {Cases} --model ensemble --set members=prior,imported");

        Assert.Contains("There is no column 'moon_phase' by week", import.Error);
        Assert.Contains("No version of imported", train.Error);
    }

    [Theory]
    [InlineData("--as-submitted", 0.9, 1)]
    [InlineData("", 0.5, 0.5)]
    public async Task Imported_forecasts_are_served_and_scored_and_earn_weight_only_if_known_in_time(
        string flag,
        double least,
        double most
    )
    {
        await _sandbox.RunAsync(
            $"runs import d {_sandbox.Write("runs.csv", Runs(factor: 1))} --name sharp {flag}".TrimEnd()
        );

        var trained = await _sandbox.RunAsync(
            $"train {Cases} --model ensemble --set members=prior,sharp --set weeks=10"
        );
        var scores = await _sandbox.RunAsync("score d");

        Assert.InRange(HubRow.Number(Regex.Match(trained.Output, @"weight-sharp: (\S+)").Groups[1].Value), least, most);
        Assert.Matches("(?m)^sharp +[0-9]", scores.Output);
    }

    [Fact]
    public async Task A_version_that_its_record_refuses_is_not_used_for_a_past_date_either()
    {
        var (earlier, later) = (Story.Today.AddDays(-16).Iso(), Story.Today.AddDays(-9).Iso());
        await _sandbox.RunAsync(
            $"runs import d {_sandbox.Write("runs.csv", Runs(factor: 4))} --name wild --as-submitted"
        );
        await _sandbox.RunAsync($"train {Cases} --model ensemble --set members=prior --set weeks=0 --as-of {earlier}");

        var refused = await _sandbox.TryAsync(
            $"train {Cases} --model ensemble --set members=wild --as-of {later} --promote"
        );
        var run = await _sandbox.RunAsync($"forecast {Cases} --model ensemble --as-of {later} --format json");

        Assert.Contains("validates worse than the baseline", refused.Error);
        Assert.StartsWith(earlier, run.Json.TextAt("modelVersion"));
    }

    [Fact]
    public async Task Quantiles_that_fall_are_refused_with_their_line_and_nothing_is_stored()
    {
        var before = _sandbox.StoreFiles();
        var path = _sandbox.Write(
            "bad.csv",
            Header + "2026-01-31,cases,0,2026-01-31,A,quantile,0.1,9\n2026-01-31,cases,0,2026-01-31,A,quantile,0.9,3\n"
        );

        var import = await _sandbox.TryAsync($"runs import d {path} --name bad");

        Assert.Matches("bad.csv, line 2: .*fall as their level rises", import.Error);
        Assert.Equal(before, _sandbox.StoreFiles());
    }

    [Fact]
    public void Retraining_an_older_version_keeps_what_was_chosen_and_no_default()
    {
        var snapshot = _story.Snapshot();
        var made = Trainers
            .Train(snapshot, new("pooled", "cases", Settings: Set("batches=5")), null, Cancel)
            .Version.Manifest;
        var older = made with
        {
            Given = null,
            Settings = Set("batches=5", "hidden=64", "noise=0.5", "trees=80", "tree-weight=0.25"),
        };

        var (again, upgraded) = (Retrained(made), Retrained(older));

        Assert.Equal(Set("batches=5"), again.Given);
        Assert.Equal(Set("batches=5"), upgraded.Given);
        Assert.Equal(made.Version, upgraded.Version);

        Manifest Retrained(Manifest old) => Trainers.Train(snapshot, Recipe.Of(old), null, Cancel).Version.Manifest;
    }

    // Twelve rounds at three levels, about a multiple of what happened.
    private string Runs(double factor) =>
        Header
        + string.Concat(
            from back in Enumerable.Range(0, 12)
            from place in _story.Counts
            from horizon in Enumerable.Range(0, 4)
            from level in (double[])[0.1, 0.5, 0.9]
            let reference = Story.Newest.AddDays(-7 * back)
            let value = factor * place.Value[^Math.Max(1, 1 + back - horizon)] * (0.95 + 0.1 * level)
            select $"{reference.Iso()},cases,{horizon},{reference.AddDays(7 * horizon).Iso()},{place.Key},quantile,{Text.Exact(level)},{Text.Exact(value)}\n"
        );

    // Each label is a tenth of the two columns' sum, with a normal spread.
    private Task WriteGraphAsync(string first, string second)
    {
        const int Outputs = 6 * Quantiles.Count;
        var graph = new OnnxGraph("ours");
        var tenth = graph.Apply(
            "Mul",
            graph.Apply("Add", graph.Input(first, 1), graph.Input(second, 1)),
            graph.Floats([0.1f])
        );
        float[] spread =
        [
            .. Enumerable.Range(0, Outputs).Select(i => (float)(0.2 * Quantiles.NormalScores[i % Quantiles.Count])),
        ];
        graph.Output("labels", graph.Apply("Add", tenth, graph.Floats(spread, Outputs)), Outputs);
        return File.WriteAllBytesAsync(_sandbox.PathOf("model.onnx"), graph.ToBytes(), Cancel);
    }
}
