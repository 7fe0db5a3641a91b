using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Storage.Releases;
using Bellwether.Training.DeepCovidNet;
using Bellwether.Training.Layers;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class DeepCovidNetTests
{
    private const int PlantedLag = 12;
    private static readonly DateOnly Start = On("2020-04-01");
    private static readonly Snapshot Counties = Simulate();

    [Fact]
    public void The_analyses_find_a_planted_feature_lag_and_interaction()
    {
        var groups = "groups=census:planted+decoy,signal:driver,left,right,noise:static";
        var version = Trainers
            .Train(
                Counties,
                new("deepcovidnet", "case-rise", Settings: Set(groups, "epochs=8", "decay-every=3")),
                null,
                Cancel
            )
            .Version;

        var analyses = Json.Read<DeepCovidNetDesign>(version.Files[DeepCovidNetDesign.File]).Analyses!;

        Assert.Equal(
            ["census: decoy", "noise: static"],
            analyses.Features.TakeLast(2).Select(feature => feature.Name).Order()
        );
        Assert.True(analyses.Features.Single(feature => feature.Name == "census: planted").Drop > 0.1);
        Assert.Equal($"{PlantedLag}", analyses.Days.MaxBy(day => day.Drop)!.Name);
        Assert.Equal(("left", "right"), (analyses.Interactions[0].First, analyses.Interactions[0].Second));

        var run = LoadedModel.From(version).Run(Counties);
        var moves = run.Explanations.ToDictionary(
            reason => reason.Location,
            reason => reason.Figures.Parsed().NumberAt("moves.census")
        );
        Assert.True(
            MathNet.Numerics.Statistics.Correlation.Pearson(
                moves.Values,
                moves.Keys.Select(county => Counties.Statics["planted"][county])
            ) > 0.7
        );
        Assert.All(run.Forecasts, forecast =>
            Assert.Equal(
                (1, true),
                (Math.Round(forecast.Class!.Probabilities.Sum(), 9), forecast.Class.Probabilities.Min() >= 0)
            )
        );
    }

    [Fact]
    public void All_three_embeddings_and_the_DeepFM_have_the_gradients_of_finite_differences_and_export_alike()
    {
        const int Rows = 6;
        var (random, settings) = (
            new Random(1),
            DeepCovidNetSettings.From(
                new(
                    Set(
                        "embedding=5",
                        "deep-width=7",
                        "deep-output=3",
                        "deep-layers=3",
                        "head=9",
                        "batch=8",
                        "dropout=0.2",
                        "alpha-dropout=0.2"
                    )
                )
            )
        );
        Feature[] features = [new("a", 0, new(0, 1, 0, 1)), new("b", 0, new(0, 1, 0, 1))];
        var design = new DeepCovidNetDesign(
            new([1, 13, 93]),
            [
                new("c", GroupKind.Constant, 1, 1, features),
                new("s", GroupKind.Series, 4, 1, features),
                new("x", GroupKind.CrossCounty, 2, 3, features),
            ],
            null
        );
        var network = new DeepFm(design, settings, random);
        float[] inputs = [.. Enumerable.Range(0, Rows * network.Width).Select(_ => (float)random.NextNormal())],
            slopes = new float[Rows * 3];

        // A bias of exactly zero puts a unit with no input on the ReLU's kink, where there is no slope to check.
        network
            .Layers.ToList()
            .ForEach(layer =>
                layer
                    .Parameters.Select(value => value + 0.1f * (float)random.NextNormal())
                    .ToArray()
                    .CopyTo(layer.Parameters, 0)
            );
        Loss();
        network.Backward(slopes, Rows);

        foreach (var layer in network.Layers)
        {
            var error = layer
                .Parameters.Select(
                    (kept, i) =>
                        Math.Abs((Nudged(layer, i, 0.001f) - Nudged(layer, i, -0.001f)) / 0.002 - layer.Gradient[i])
                )
                .ToList()
                .Sum();
            Assert.True(error < 0.02 * layer.Gradient.Sum(Math.Abs), $"{error} against {layer.Gradient.Sum(Math.Abs)}");
        }

        var exported = new Bellwether.Models.Onnx.OnnxSession(network.Export(), "graph");
        Assert.Equal(network.Predict(inputs, Rows), exported.Run(Rows, inputs)[0], (a, b) => Math.Abs(a - b) < 1e-5);

        // The same units are dropped each time.
        double Loss()
        {
            var logits = network.Forward(inputs, Rows, new Random(2));
            return Enumerable
                .Range(0, Rows)
                .Sum(row => OrdinalLoss.Differentiate(logits.AsSpan(3 * row, 3), row % 4, slopes.AsSpan(3 * row)));
        }

        double Nudged(Layer layer, int i, float nudge)
        {
            var kept = layer.Parameters[i];
            layer.Parameters[i] += nudge;
            var loss = Loss();
            layer.Parameters[i] = kept;
            return loss;
        }
    }

    [Fact]
    public void Selu_with_alpha_dropout_keeps_mean_zero_and_variance_one()
    {
        var random = new Random(1);
        float[] values = [.. Enumerable.Range(0, 100_000).Select(_ => (float)random.NextNormal())];

        new Activation(values.Length).Selu(values, rate: 0.3f, random);

        Assert.Equal([0, 1], [values.Average(), values.Average(value => value * value)], (a, b) =>
            Math.Abs(a - b) < 0.02
        );
    }

    [Fact]
    public void Classes_count_the_boundaries_below_and_disordered_chances_are_mended()
    {
        var classes = new Classes([1, 13, 93]);

        Assert.Equal(["0-1", "2-13", "14-93", "94+"], classes.Names);
        Assert.Equal([0, 1, 1, 2, 2, 3], new[] { 1, 2, 13, 14, 93, 94 }.Select(count => classes.Of(count)));
        Assert.Equal([0.4, 0, 0.2, 0.4], DeepCovidNetDesign.Probabilities([0, MathF.Log(3), 0]), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Equal(
            0.1 * 0.1 + 0.4 * 0.4 + 0.1 * 0.1,
            ClassScore.Of([0.1, 0.5, 0.3, 0.1], guess: 1, truth: 1).Rps,
            1e-12
        );
    }

    [Fact]
    public void A_county_reads_its_largest_inflows_and_their_sources_cases()
    {
        var snapshot = HistoryOfFiles(
                "from,to,commuters\nA,B,5\nC,B,9\nD,B,1\nB,B,99\nB,A,7",
                "location,date,cases\nA,2026-05-31,0\nA,2026-06-01,1\nB,2026-06-01,2\nC,2026-06-01,3\nD,2026-06-01,4"
            )
            .AsOf(On("2026-06-01"));
        var inputs = new CountyInputs(
            snapshot,
            [
                new(
                    "in",
                    GroupKind.CrossCounty,
                    1,
                    2,
                    [new("commuters", 0, new(0, 1, 0, 1)), new("cases", 0, new(0, 1, 0, 1))]
                ),
            ],
            snapshot.AsOf,
            snapshot.AsOf
        );
        float[] intoB = new float[4],
            intoA = new float[4];

        inputs.Write("B", snapshot.AsOf, intoB);
        inputs.Write("A", snapshot.AsOf, intoA);

        Assert.Equal([9, 3, 5, 1, 7, 2, 0, 0], intoB.Concat(intoA));
    }

    [Fact]
    public void Activity_by_cell_becomes_the_Venables_distance() =>
        Assert.Equal(
            (1 * 2 * 3 + 1 * 3 * 4 + 2 * 3 * 5) / 11.0,
            ReadText("location,date,x,y,activity\nA,2026-01-01,0,0,1\nA,2026-01-01,3,0,2\nA,2026-01-01,0,4,3")
                .SeriesIn("venables-distance")["A"]
                .Values[0],
            1e-8
        );

    [Fact]
    public async Task All_counties_or_one_states_come_in_one_request_and_the_backtest_scores_classes()
    {
        using var sandbox = new Sandbox(Counties.AsOf.Iso());
        using (var archives = sandbox.OpenArchives())
        {
            Release[] releases =
            [
                .. Counties.StreamsOf("cases").SelectMany(stream => stream.Releases),
                new FlowsRelease(Sources.Table, default, [new("commuters", "39001", "39003", 5)]),
            ];
            await archives.Datasets.TryAddAsync(
                Counties.Dataset,
                Catalogue.Of([]),
                [.. releases.Select(EncodedRelease.Of)],
                Cancel
            );
        }

        await sandbox.RunAsync(
            "train test --model deepcovidnet --target case-rise --set epochs=1 --set boundaries=1,13,93"
        );
        var csv = (await sandbox.RunAsync("forecast test --target case-rise --format csv")).Output.Split('\n');
        await using var served = await sandbox.ServeAsync();

        Assert.StartsWith("2020-06-09,case-rise,8,2020-06-17,39001,pmf,0-1,", csv[1]);
        Assert.Equal(400, (await served.GetAsync("datasets/test/forecasts")).ItemsAt("forecasts").Length);
        var texas = (await served.GetAsync("datasets/test/forecasts?state=TX")).ItemsAt("forecasts");
        Assert.Equal((200, "48001"), (texas.Length, texas[0].TextAt("location")));
        Assert.Matches(
            @"all +\d{3} ",
            (
                await sandbox.RunAsync(
                    "backtest test --model deepcovidnet --target case-rise --from 2020-05-30 --to 2020-05-30 "
                        + "--set epochs=1 --out @out"
                )
            ).Output
        );
    }

    // The week's rise depends on one static value, on one signal twelve days before, and on the product of two other
    // static values.
    private static Snapshot Simulate()
    {
        var random = new Random(1);
        string[] codes =
        [
            .. new[] { "39", "48" }.SelectMany(_ => Enumerable.Range(0, 200), (state, i) => $"{state}{2 * i + 1:000}"),
        ];
        var statics = new[] { "planted", "decoy", "left", "right" }.ToDictionary(
            name => name,
            _ => codes.ToDictionary(code => code, _ => 2 * random.NextDouble() - 1)
        );
        var (driver, noise) = (Noise(), Noise());
        var totals = codes.ToDictionary(
            code => code,
            code =>
            {
                var days = new double[70];
                for (var day = PlantedLag; day < days.Length; day++)
                {
                    var effect =
                        statics["planted"][code]
                        + 0.5 * driver[code].Values[day - PlantedLag]
                        + 2.5 * statics["left"][code] * statics["right"][code];
                    days[day] = days[day - 7] + Math.Round(30 * Math.Exp(effect));
                }

                return new Series(Start, Step.Day, days);
            }
        );
        Release[] releases =
        [
            new SeriesRelease(Sources.Table, new(BackdateDays: 0), "cumulative-cases", Step.Day, totals),
            new SeriesRelease(Sources.Table, new(BackdateDays: 0), "driver", Step.Day, driver),
            new SeriesRelease(Sources.Table, new(BackdateDays: 0), "static", Step.Day, noise),
            new StaticRelease(
                Sources.Table,
                default,
                [
                    .. statics.SelectMany(
                        name => name.Value,
                        (name, pair) => new StaticValue(name.Key, pair.Key, pair.Value)
                    ),
                ]
            ),
        ];
        return HistoryOf(new Dataset("test", Level: Level.County, Simulated: true), releases).AsOf(Start.AddDays(69));

        Dictionary<string, Series> Noise() =>
            codes.ToDictionary(
                code => code,
                _ => Series.Build(Start, Start.AddDays(69), Step.Day, _ => random.NextNormal())
            );
    }
}
