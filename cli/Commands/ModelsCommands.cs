using System.CommandLine;
using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Imported;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Training.Tasks;

namespace Bellwether.Cli.Commands;

internal static class ModelsCommands
{
    public static Command Create(Terminal terminal) =>
        new("models", "List, inspect, promote, roll back and import model versions, and retire models.")
        {
            new List(terminal),
            new Show(terminal),
            new Promote(terminal),
            new Rollback(terminal),
            new Import(terminal),
            new RetireModelCommand(terminal, retires: true),
            new RetireModelCommand(terminal, retires: false),
        };

    private sealed class List : StoreCommand
    {
        private readonly Func<string?> _dataset;
        private readonly Func<ReportFormat?> _format;

        public List(Terminal terminal)
            : base("list", "List the stored versions.", terminal) =>
            (_dataset, _format) = (OptionalDatasetWord(), ReportFormatOption());

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var models = await new ModelLifeCycle(archives).ListAsync(_dataset(), cancel);
            if (_format() == ReportFormat.Json)
            {
                Output.WriteJson(new { models, builtIn = BuiltInModel.All });
                return ExitCode.Done;
            }

            Output.WriteTable(
                ["dataset", "version", "model", "target", "step", "validation loss", "status"],
                from status in models
                let version = status.Manifest
                let loss = version.Validation.TryGetValue("loss", out var value) ? Text.Readable(value) : ""
                select new string[]
                {
                    version.Dataset,
                    version.Version,
                    version.Model,
                    version.Target,
                    version.Step.Name(),
                    loss,
                    string.Join(
                        "; ",
                        new[]
                        {
                            status.Promoted ? "in service" : null,
                            status.Retracted is null ? null : "trained on a retracted release",
                        }.OfType<string>()
                    ),
                }
            );
            return ExitCode.Done;
        }
    }

    private sealed class Show : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _version;

        public Show(Terminal terminal)
            : base("show", "Print a version's manifest.", terminal) =>
            (_dataset, _version) = (DatasetWord(), Word("version", "As `models list` gives it."));

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            Output.WriteJson(await archives.Models.GetAsync(_dataset(), _version(), cancel));
            return ExitCode.Done;
        }
    }

    private sealed class Promote : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _version;
        private readonly Func<bool> _force;

        public Promote(Terminal terminal)
            : base("promote", "Verify a version, and put it in service.", terminal) =>
            (_dataset, _version, _force) = (DatasetWord(), Word("version", "As `models list` gives it."), ForceFlag());

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            await new ModelLifeCycle(archives).PromoteAsync(
                await archives.Models.GetAsync(_dataset(), _version(), cancel),
                _force(),
                cancel
            );
            Output.WriteLine($"Version {_version()} is in service. Published forecasts change at the next refresh.");
            return ExitCode.Done;
        }
    }

    private sealed class Rollback : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _model;
        private readonly Func<string> _target;
        private readonly Func<Step?> _step;

        public Rollback(Terminal terminal)
            : base("rollback", "Return to the version promoted before the present one.", terminal) =>
            (_dataset, _model, _target, _step) = (
                DatasetWord(),
                RequiredOption("--model", "The model."),
                RequiredOption("--target", "Its target."),
                StepOption()
            );

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var key = (await archives.Models.PromotionsAsync(_dataset(), cancel))
                .Select(promotions => promotions.Key)
                .FirstOrDefault(each =>
                    each.Model == _model() && each.Target == _target() && each.Step == (_step() ?? each.Step)
                );
            var version = await new ModelLifeCycle(archives).RollBackAsync(
                key ?? new(_dataset(), _target(), _model(), _step() ?? Step.Day),
                cancel
            );
            Output.WriteLine($"Version {version} is in service again. Published forecasts change at the next refresh.");
            return ExitCode.Done;
        }
    }

    private sealed class Import : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _file;
        private readonly Func<string> _target;
        private readonly Func<Step?> _step;
        private readonly Func<VersionOptions> _options;
        private readonly Func<string?> _name;

        public Import(Terminal terminal)
            : base("import", "Store an ONNX file made elsewhere as a version of a model of its own.", terminal)
        {
            (_dataset, _file) = (
                DatasetWord(),
                Word("file", "It reads columns of `features` or the last values, and gives quantiles for each step.")
            );
            _name = TextOption("--name", $"The model's name. Default: {ImportedModel.Id}.");
            (_target, _step, _options) = (
                RequiredOption("--target", "The signal that it reads and forecasts."),
                StepOption(),
                VersionOptions()
            );
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var name = _name() ?? ImportedModel.Id;
            await new ModelLifeCycle(archives).CheckNameAsync(_dataset(), name, isForRuns: false, cancel);
            var recipe = new Recipe(
                name,
                _target(),
                _step(),
                Settings: new Dictionary<string, string> { [ImportedModel.FileSetting] = _file() }
            );
            await new VersionMaker(archives, Terminal).MakeAsync(_dataset(), recipe, _options(), cancel);
            return ExitCode.Done;
        }
    }
}
