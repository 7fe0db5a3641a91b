using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;
using Bellwether.Pipeline.Upkeep;

namespace Bellwether.Cli.Commands;

internal static class DatasetsCommands
{
    public static Command Create(Terminal terminal) =>
        new("datasets", "List datasets, mark one finished, or remove one.")
        {
            new List(terminal),
            new Finish(terminal, finishes: true),
            new Finish(terminal, finishes: false),
            new Remove(terminal),
        };

    private sealed class List : StoreCommand
    {
        private readonly Func<ReportFormat?> _format;

        public List(Terminal terminal)
            : base("list", "List the datasets, and say which are stale or damaged.", terminal) =>
            _format = ReportFormatOption();

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var datasets = await new DataQueries(archives).DatasetsAsync(cancel);
            if (_format() == ReportFormat.Json)
            {
                Output.WriteJson(new { datasets });
            }
            else
            {
                Output.WriteTable(
                    ["dataset", "signals", "newest datum", "forecasts", "status"],
                    datasets.Select(CellsOf)
                );
            }

            Terminal.Warn(
                datasets.SelectMany(dataset => dataset.Damage ?? [], (dataset, damage) => $"{dataset.Name}: {damage}")
            );
            return ExitCode.Done;
        }

        private static string[] CellsOf(DatasetSummary dataset) =>
            [
                dataset.Name,
                Text.Exact(dataset.Signals.Count),
                dataset.Signals.Max(signal => signal.NewestDatum)?.Iso() ?? "",
                Text.Exact(dataset.Forecasts.Count),
                dataset switch
                {
                    { Damage: not null } => "damaged",
                    { Finished: true } => "finished",
                    { Stale: true } => "stale",
                    _ => "current",
                } + (dataset.Simulated ? "; simulated" : ""),
            ];
    }

    private sealed class Finish : StoreCommand
    {
        private readonly bool _finishes;
        private readonly Func<string> _dataset;
        private readonly Func<string?> _reason;

        public Finish(Terminal terminal, bool finishes)
            : base(
                finishes ? "finish" : "reopen",
                finishes ? "Say that no more data will come, so that it is never stale." : "Undo `datasets finish`.",
                terminal
            )
        {
            _finishes = finishes;
            _dataset = DatasetWord();
            _reason = ReasonOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            await new DatasetLifeCycle(archives).SetFinishedAsync(_dataset(), _finishes, _reason(), cancel);
            Output.WriteLine(
                _finishes
                    ? $"'{_dataset()}' is finished. It is still served, and is never called stale."
                    : $"'{_dataset()}' expects new data again."
            );
            return ExitCode.Done;
        }
    }

    private sealed class Remove : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<bool> _yes;
        private readonly Func<string?> _reason;

        public Remove(Terminal terminal)
            : base("remove", "Destroy a dataset, with its releases, models and runs.", terminal)
        {
            _dataset = DatasetWord();
            _yes = Flag("--yes", "Do it. Without this, it only says what would be destroyed.");
            _reason = ReasonOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var datasets = new DatasetLifeCycle(archives);
            var contents = await datasets.ContentsAsync(_dataset(), cancel);
            if (!_yes())
            {
                throw BellwetherException.WrongCall(
                    "yes",
                    $"This would destroy '{_dataset()}', with {contents}, and cannot be undone. Pass --yes to do it."
                );
            }

            await datasets.RemoveAsync(_dataset(), _reason(), cancel);
            Output.WriteLine($"Removed '{_dataset()}', with {contents}.");
            return ExitCode.Done;
        }
    }
}
