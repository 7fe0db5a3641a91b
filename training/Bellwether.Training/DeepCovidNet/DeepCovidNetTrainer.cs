using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>A county, the newest day of its inputs, and its rise in the week to eight days later.</summary>
internal sealed record Example(string Location, DateOnly Newest, double Rise);

/// <summary>
/// The paper's two steps: find the best number of epochs on the validation days, then train afresh for that many with
/// those days included.
/// </summary>
internal sealed class DeepCovidNetTrainer : ITrainer
{
    private const int Patience = 7;
    private const int RowsSampled = 4000;
    private static readonly double[] Percentiles = [0.33, 0.67, 0.9];

    public string Model => DeepCovidNetModel.Id;

    public IReadOnlyList<SearchRange> SearchSpace =>
        [
            new("learning-rate", 0.0002, 0.01, Spacing.Log),
            new("weight-decay", 0.001, 1, Spacing.Log),
            new("dropout", 0, 0.6),
            new("alpha-dropout", 0, 0.6),
            new("embedding", 16, 64, Spacing.Whole),
        ];

    public Trained Train(TrainingTask task)
    {
        var (snapshot, settings) = (task.Snapshot, DeepCovidNetSettings.From(task.Settings));
        task.Settings.Check();
        var (training, validation, test) = Split(task, settings);
        var random = Randomness.For(task.Seed, "NetTrainer");
        var design = new DeepCovidNetDesign(
            ClassesFor(settings, training),
            new GroupPlan(snapshot, settings, random.GetItems(training, RowsSampled)).Groups(),
            null
        );
        var fit = new Fit(
            design,
            settings,
            new(snapshot, design.Groups, training.Min(row => row.Newest), snapshot.AsOf),
            random
        );

        var (epochs, accuracy) = (0, -1.0);
        fit.Run(training, settings.Epochs, (epoch, network) =>
        {
            task.Report(0.5 * epoch / settings.Epochs);
            var score = fit.AnalystOf(network, validation).Accuracy();
            (epochs, accuracy) = score > accuracy ? (epoch, score) : (epochs, accuracy);
            return epoch - epochs < Patience;
        });
        var final = fit.Run([.. training, .. validation], epochs, (epoch, _) =>
        {
            task.Report(0.5 + 0.4 * epoch / epochs);
            return true;
        });

        var rises = snapshot.Reviewed(task.Target, Step.Day);
        var scores = Trained.Scores(
            1 - accuracy,
            validation.Average(row =>
                design.Classes.Of(row.Rise) == design.Classes.Of(rises[row.Location][row.Newest]) ? 0.0 : 1
            )
        );
        (scores["accuracy"], scores["epochs"]) = (accuracy, epochs);
        foreach (
            var (name, rows) in new[] { ("test-accuracy", test) }.Concat(
                test.GroupBy(row => row.Newest.AddDays(DeepCovidNetDesign.Lead))
                    .Select(day => ($"test-accuracy-{day.Key.Iso()}", day.ToArray()))
            )
        )
        {
            scores[name] = rows.Length > 0 ? fit.AnalystOf(final, rows).Accuracy() : double.NaN;
        }

        design = design with
        {
            Analyses =
                task.Purpose == Purpose.Service
                    ? fit.AnalystOf(final, random.GetItems(validation, Math.Min(RowsSampled, validation.Length)))
                        .Analyse(random)
                    : null,
        };
        var signals = design
            .Groups.Where(group => group.Kind != GroupKind.Constant)
            .SelectMany(group => group.Features)
            .Select(feature => feature.Name);
        return new(
            new Dictionary<string, byte[]>
            {
                [DeepCovidNetDesign.File] = Json.Write(design),
                [DeepCovidNetModel.NetworkFile] = final.Export(),
            },
            [.. signals.Where(signal => snapshot.StepsOf(signal).Count > 0).Prepend(task.Target.Value).Distinct()],
            scores,
            [],
            new DeepCovidNetForecaster(design, final.Predict)
        );
    }

    // Every label is in the snapshot, so none postdates a forecast made from it. A falling total is no label.
    // As in the paper, the test days leave out the easy counties that have had no case yet.
    private static (Example[] Training, Example[] Validation, Example[] Test) Split(
        TrainingTask task,
        DeepCovidNetSettings settings
    )
    {
        if (task.Target != SignalCatalog.CaseRise)
        {
            throw BellwetherException.BadData(
                $"DeepCOVIDNet forecasts only {SignalCatalog.CaseRise}, the class of a week's new cases."
            );
        }

        var rises = task.Snapshot.Reviewed(task.Target, Step.Day);
        var catalog = task.Snapshot.Catalog;
        var totals = task.Snapshot.Reviewed(catalog.TotalOf(catalog.Find(Role.Cases)?.Name ?? task.Target), Step.Day);
        var last = (rises.Values.Max(series => series.Newest) ?? task.Snapshot.AsOf).AddDays(-settings.TestDays);
        var parts = rises
            .SelectMany(
                pair => pair.Value.Known,
                (pair, point) => (pair.Key, point.Date, point.Value, Age: last.DaysSince(point.Date))
            )
            .Where(row =>
                row.Value >= 0
                && row.Age < settings.History
                && !double.IsNaN(rises[row.Key][row.Date.AddDays(-DeepCovidNetDesign.Lead)])
            )
            .Where(row => row.Age >= 0 || totals.GetValueOrDefault(row.Key)?[row.Date] > 0)
            .ToLookup(
                row =>
                    row.Age < 0 ? 2
                    : row.Age < settings.ValidationDays ? 1
                    : 0,
                row => new Example(row.Key, row.Date.AddDays(-DeepCovidNetDesign.Lead), row.Value)
            );
        return parts[0].Count() >= 100 && parts[1].Any()
            ? ([.. parts[0]], [.. parts[1]], [.. parts[2]])
            : throw BellwetherException.BadData(
                "DeepCOVIDNet needs at least 100 location-days of cases to learn from, "
                    + $"and {settings.ValidationDays} later days to validate on."
            );
    }

    private static Classes ClassesFor(DeepCovidNetSettings settings, Example[] training)
    {
        List<int> boundaries = settings.Boundaries is { } given
            ? [.. given.Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : -1)]
            :
            [
                .. Percentiles
                    .Select(level => (int)Sample.Quantile(training.Select(row => row.Rise), level))
                    .Distinct(),
            ];
        return
            boundaries is [>= 0, ..] and { Count: <= 20 }
            && boundaries.Zip(boundaries.Skip(1)).All(pair => pair.First < pair.Second)
            ? new(boundaries)
            : throw BellwetherException.WrongCall(
                "set",
                "Setting 'boundaries' must be up to 20 rising whole numbers from 0, such as 1,13,93."
            );
    }

    private sealed class Fit(
        DeepCovidNetDesign design,
        DeepCovidNetSettings settings,
        CountyInputs inputs,
        Random random
    )
    {
        /// <param name="goOn">Asked after each epoch.</param>
        public DeepFm Run(Example[] examples, int epochs, Func<int, DeepFm, bool> goOn)
        {
            var network = new DeepFm(design, settings, random);
            var (rows, gradient) = (
                new float[settings.Batch * inputs.Width],
                new float[settings.Batch * network.Outputs]
            );
            for (var epoch = 0; epoch < epochs; epoch++)
            {
                random.Shuffle(examples);
                foreach (var batch in examples.Chunk(settings.Batch))
                {
                    Write(batch, rows);
                    var logits = network.Forward(rows, batch.Length, random);
                    for (var row = 0; row < batch.Length; row++)
                    {
                        OrdinalLoss.Differentiate(
                            logits.AsSpan(row * network.Outputs, network.Outputs),
                            design.Classes.Of(batch[row].Rise),
                            gradient.AsSpan(row * network.Outputs)
                        );
                    }

                    network.Backward(gradient, batch.Length);
                    foreach (var layer in network.Layers)
                    {
                        layer.Update(
                            settings.LearningRate * Math.Pow(0.6, epoch / settings.DecayEvery),
                            settings.Decay
                        );
                    }
                }

                if (!goOn(epoch + 1, network))
                {
                    break;
                }
            }

            return network;
        }

        public Analyst AnalystOf(DeepFm network, Example[] examples)
        {
            var rows = new float[examples.Length * inputs.Width];
            Write(examples, rows);
            return new(design, network, rows, [.. examples.Select(example => design.Classes.Of(example.Rise))]);
        }

        private void Write(Example[] examples, float[] rows)
        {
            foreach (var (row, example) in examples.Index())
            {
                inputs.Write(example.Location, example.Newest, rows.AsSpan(row * inputs.Width));
            }
        }
    }
}
