using System.CommandLine;
using System.Text.Json;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Chap;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Submitting;
using Bellwether.Storage;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Commands;

internal static class ChapCommands
{
    public static Command Create(Terminal terminal) =>
        new("chap", "Run as a model in DHIS2's Chap. No store is used.") { new Train(terminal), new Predict(terminal) };

    private sealed class Train : StoreCommand
    {
        private readonly Func<string> _data;
        private readonly Func<string> _model;

        public Train(Terminal terminal)
            : base("train", "Train the ensemble on Chap's training data.", terminal)
        {
            _data = Word("train_data", "A CSV file with time_period, location and disease_cases.");
            _model = Word("model", "The file to write.");
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var snapshot = ChapFiles.ReadHistory(_data());
            var step = snapshot.StepsOf(ChapFiles.Target)[0];
            var recipe = new Recipe(EnsembleModel.Id, ChapFiles.Target, step)
            {
                Horizon = step.Rules().FurthestHorizon,
            };
            var version = Terminal
                .WithProgress("Training", progress => Trainers.Train(snapshot, recipe, progress, cancel))
                .Version;
            Terminal.Warn(version.Manifest.Notes);
            await File.WriteAllBytesAsync(_model(), StoredFormat.Wrap(Json.Write(version)), cancel);
            return ExitCode.Done;
        }
    }

    private sealed class Predict : StoreCommand
    {
        private readonly Func<string> _model;
        private readonly Func<string> _history;
        private readonly Func<string> _future;
        private readonly Func<string> _out;

        public Predict(Terminal terminal)
            : base("predict", "Write sample paths for the periods that Chap asks for.", terminal)
        {
            _model = Word("model", "The file that `chap train` wrote.");
            _history = Word("historic_data", "All the data up to the forecast.");
            _future = Word("future_data", "The locations and periods to forecast. Its covariates are not read.");
            _out = Word("out_file", "The CSV file to write.");
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var model = LoadedModel.From(await ReadVersionAsync(_model(), cancel));
            var snapshot = ChapFiles.ReadHistory(_history());
            var rows = ChapFiles.ReadFuture(_future(), model.Manifest.Step, snapshot.Dataset.WeekEnd);
            var forecaster = new ChapForecaster(model, snapshot, rows);
            var forecasts = rows.ConvertAll(row => (row, forecaster.SamplesFor(row)));
            Terminal.Warn(forecaster.Warnings);
            await using var output = new StreamWriter(_out());
            ChapFiles.Write(output, forecasts);
            return ExitCode.Done;
        }

        private static async Task<ModelVersion> ReadVersionAsync(string path, CancellationToken cancel)
        {
            try
            {
                return Json.Read<ModelVersion>(StoredFormat.Unwrap(await File.ReadAllBytesAsync(path, cancel), path));
            }
            catch (Exception fault) when (fault is JsonException or BellwetherException { IsDamage: true })
            {
                throw BellwetherException.BadData(
                    $"{path}: it is not a model that `chap train` wrote, or it is damaged."
                );
            }
        }
    }
}
