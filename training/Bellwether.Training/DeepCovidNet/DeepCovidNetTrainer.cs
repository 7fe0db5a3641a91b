using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.DeepCovidNet;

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
        var snapshot = task.Snapshot;
        var levelsOf = task.Step == Step.Week ? task.Target.Value : null;
        var settings = DeepCovidNetSettings.From(task.Settings, weekly: levelsOf is not null);
        task.Settings.Check();
        var random = Randomness.For(task.Seed, "NetTrainer");
        var (training, validation, test) = levelsOf is null
            ? Examples.OfRises(task, settings)
            : Examples.OfLevels(task, settings, random);
        var design = new DeepCovidNetDesign(
            levelsOf is null ? ClassesFor(settings, training) : Classes.Levels,
            new GroupPlan(snapshot, settings, random.GetItems(training, RowsSampled), levelsOf).Groups(),
            null
        );
        var fit = new Fit(
            design,
            settings,
            new(snapshot, design.Groups, training.Min(row => row.Newest), snapshot.AsOf, levelsOf),
            settings.Shift > 0 ? new(snapshot, task.Target, design, settings.Shift) : null,
            random
        );

        var (epochs, accuracy) = (0, -1.0);
        fit.Run(
            training,
            levelsOf is not null && task.Purpose == Purpose.Backtest ? 0 : settings.Epochs,
            (epoch, network) =>
            {
                task.Report(0.5 * epoch / settings.Epochs);
                var score = fit.AnalystOf(network, validation).Accuracy();
                (epochs, accuracy) = score > accuracy ? (epoch, score) : (epochs, accuracy);
                return epoch - epochs < Patience;
            }
        );
        // A few weeks are one moment of one season, and no guide to the number of epochs.
        epochs = levelsOf is null ? epochs : settings.Epochs;
        var final = fit.Run([.. training, .. validation], epochs, (epoch, _) =>
        {
            task.Report(0.5 + 0.4 * epoch / epochs);
            return true;
        });

        var scores = Trained.Scores(
            1 - accuracy,
            validation.Average(row => design.Classes.Of(row.Outcome) == design.Classes.Of(row.Last) ? 0.0 : 1)
        );
        (scores["accuracy"], scores["epochs"]) = (accuracy, epochs);
        foreach (
            var (name, rows) in new[] { ("test-accuracy", test) }.Concat(
                test.GroupBy(row => row.Date).Select(day => ($"test-accuracy-{day.Key.Iso()}", day.ToArray()))
            )
        )
        {
            scores[name] = rows.Length > 0 ? fit.AnalystOf(final, rows).Accuracy() : double.NaN;
        }

        var analysed = levelsOf is null ? validation : [.. training, .. validation];
        design = design with
        {
            Analyses =
                task.Purpose == Purpose.Service
                    ? fit.AnalystOf(final, random.GetItems(analysed, Math.Min(RowsSampled, analysed.Length)))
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
            new DeepCovidNetForecaster(design, new(() => final.Predict))
        );
    }

    private static Classes ClassesFor(DeepCovidNetSettings settings, Example[] training)
    {
        List<int> boundaries = settings.Boundaries is { } given
            ? [.. given.Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : -1)]
            :
            [
                .. Percentiles
                    .Select(level => (int)Sample.Quantile(training.Select(row => row.Outcome), level))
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
        WaveShift? shift,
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
                foreach (var (number, batch) in examples.Chunk(settings.Batch).Index())
                {
                    Write(batch, rows);
                    var classes = batch
                        .Select(
                            (example, row) =>
                                shift?.Apply(example, rows.AsSpan(row * inputs.Width, inputs.Width), random)
                                ?? design.Classes.Of(example.Outcome)
                        )
                        .ToList();
                    var logits = network.Forward(rows, batch.Length, random);
                    for (var row = 0; row < batch.Length; row++)
                    {
                        OrdinalLoss.Differentiate(
                            logits.AsSpan(row * network.Outputs, network.Outputs),
                            classes[row],
                            gradient.AsSpan(row * network.Outputs)
                        );
                    }

                    network.Backward(gradient, batch.Length);
                    var rate = settings.RateAfter(epoch + number * (double)settings.Batch / examples.Length, epochs);
                    foreach (var layer in network.Layers)
                    {
                        layer.Update(rate, settings.Decay);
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
            return new(design, network, rows, [.. examples.Select(example => design.Classes.Of(example.Outcome))]);
        }

        private void Write(Example[] examples, float[] rows)
        {
            foreach (var (row, example) in examples.Index())
            {
                inputs.Write(example.Location, example.Newest, rows.AsSpan(row * inputs.Width), example.WeeksAhead);
            }
        }
    }
}
