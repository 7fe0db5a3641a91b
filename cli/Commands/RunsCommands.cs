using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage.Forecasts;

namespace Bellwether.Cli.Commands;

internal static class RunsCommands
{
    public static Command Create(Terminal terminal) =>
        new("runs", "List stored runs, withdraw one, or import some.")
        {
            new List(terminal),
            new Withdraw(terminal),
            new ImportRunsCommand(terminal),
        };

    private sealed class List : StoreCommand
    {
        private readonly Func<string> _dataset;

        public List(Terminal terminal)
            : base("list", "List a dataset's runs, oldest first.", terminal) => _dataset = DatasetWord();

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var dataset = await archives.Datasets.GetAsync(_dataset(), cancel);
            Output.WriteTable(
                ["run", "as of", "model", "target", "step", "version", "status"],
                from run in await archives.Runs.AllAsync(dataset.Name, cancel)
                orderby run.AsOf, run.Target, run.Model
                let status = run.Withdrawal is null ? run.Use?.Name() ?? "" : "withdrawn"
                select new string[]
                {
                    run.Id,
                    run.AsOf.Iso(),
                    run.Model,
                    run.Target,
                    run.Step.Name(),
                    run.ModelVersion,
                    status,
                }
            );
            return ExitCode.Done;
        }
    }

    private sealed class Withdraw : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<string> _run;
        private readonly Func<string?> _reason;

        public Withdraw(Terminal terminal)
            : base("withdraw", "Stop serving and scoring a run. It can still be read by its id.", terminal)
        {
            _dataset = DatasetWord();
            _run = Word("run", "Its id, as `runs list` or the API gives it.");
            _reason = ReasonOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var run = await new RunQueries(archives).ByIdAsync(_dataset(), _run(), cancel);
            var key = ForecastKey.Of(run);
            var what = $"Withdrew run {run.Id} of {key}, as of {run.AsOf.Iso()}";
            await archives.Runs.WithdrawAsync(run, _reason(), cancel);
            await archives.Journal.AddAsync(run.Dataset, what, _reason(), cancel);
            Output.WriteLine($"{what}.");
            Output.WriteLine(
                await archives.Runs.NewestAsync(key, null, cancel) is { } newest
                    ? $"The model's newest run is now {newest.Id}, as of {newest.AsOf.Iso()}."
                    : "The model has no other published run."
            );
            await JudgeAlertsAsync(archives, run.Dataset, cancel);
            return ExitCode.Done;
        }
    }
}
