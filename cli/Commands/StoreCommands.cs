using System.CommandLine;
using System.Globalization;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Jobs;
using Bellwether.Pipeline.Upkeep;
using Bellwether.Storage.Backends;
using Bellwether.Storage.Forecasts;
using Bellwether.Storage.Upkeep;

namespace Bellwether.Cli.Commands;

internal static class StoreCommands
{
    public static Command Create(Terminal terminal) =>
        new("store", "Check, copy and prune the store, and show what was taken back.")
        {
            new Verify(terminal),
            new Copy(terminal),
            new Prune(terminal),
            new Log(terminal),
        };

    private static int Report(Terminal terminal, Verdict verdict)
    {
        foreach (var repair in verdict.Repaired)
        {
            terminal.Output.WriteLine(repair);
        }

        foreach (var damage in verdict.Damage)
        {
            terminal.Output.WriteLine(damage);
        }

        terminal.Output.WriteLine(
            $"Checked {Text.Count(verdict.Rows, "row")} and {Text.Count(verdict.Blobs, "blob")}: "
                + (verdict.Damage.Count == 0 ? "all are sound." : $"{verdict.Damage.Count} missing or damaged.")
        );
        return verdict.Damage.Count == 0
            ? ExitCode.Done
            : throw BellwetherException.BadData(
                verdict.Damage.Contains(CopyMark.Warning)
                    ? "The copy is not whole."
                    : "Ingest a lost release's file again, or run `bellwether store verify --repair-from BACKUP`."
            );
    }

    private sealed class Verify : StoreCommand
    {
        private readonly Func<string?> _backup;

        public Verify(Terminal terminal)
            : base("verify", "Read every row, and check every blob against its digest.", terminal) =>
            _backup = TextOption("--repair-from", "Another store, from which to restore whatever is lost or damaged.");

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            using var backup = _backup() is { } location ? Stores.Open(location, Terminal.Environment) : null;
            var verdict = await new StoreVerifier(archives.Store, backup).VerifyAsync(cancel);
            foreach (var dataset in verdict.Damage.Count == 0 ? await archives.Datasets.ListAsync(cancel) : [])
            {
                await archives.Failures.CloseAsync(dataset.Name, new VerifyJob(dataset.Name).Subject(), cancel);
            }

            return verdict is { Rows: 0, Damage: [] }
                ? throw BellwetherException.BadData("The store is empty. Check --store.")
                : Report(Terminal, verdict);
        }
    }

    private sealed class Copy : StoreCommand
    {
        private readonly Func<string> _destination;

        public Copy(Terminal terminal)
            : base(
                "copy",
                "Copy the store, even while it is in use. Run it again to resume, or to add what is new.",
                terminal
            ) => _destination = Word("destination", "A folder, an Azure account's address or a connection string.");

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            using var destination = Stores.Open(_destination(), Terminal.Environment);
            var copied = await new StoreCopier(archives.Store, destination).CopyAsync(cancel);
            Output.WriteLine($"Copied {Text.Count(copied.Rows, "row")} and {Text.Count(copied.Blobs, "blob")}.");
            return Report(Terminal, copied.Verdict);
        }
    }

    private sealed class Prune : StoreCommand
    {
        private readonly Func<string?> _dataset;
        private readonly Func<int?> _keepDays;
        private readonly Func<bool> _dryRun;

        public Prune(Terminal terminal)
            : base("prune", "Delete old model versions and on-demand runs.", terminal)
        {
            _dataset = OptionalDatasetWord();
            _keepDays = WholeOption(
                "--keep-days",
                $"Keep what was stored within so many days. Default: {Pruner.UsualDays}.",
                0,
                36_500
            );
            _dryRun = Flag("--dry-run", "Delete nothing, and list what would go.");
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var days = _keepDays() ?? Pruner.UsualDays;
            var isDry = _dryRun();
            var pruner = new Pruner(archives);
            Output.WriteLine(
                $"Kept: all that was stored within {Text.Count(days, "day")}, every release, every published or "
                    + $"submitted run, "
                    + "and each model's version in service and the one before it."
            );
            foreach (
                var dataset in _dataset() is { } name
                    ? [await archives.Datasets.GetAsync(name, cancel)]
                    : await archives.Datasets.ListAsync(cancel)
            )
            {
                var pruned = await (
                    isDry ? pruner.PlanAsync(dataset.Name, days, cancel) : pruner.PruneAsync(dataset.Name, days, cancel)
                );
                var freed = pruned.Bytes > 0 ? $", with {Text.Readable(pruned.Bytes / 1e6)} MB of files" : "";
                Output.WriteLine($"{dataset.Name}: {(isDry ? "would delete" : "deleted")} {pruned.InWords()}{freed}.");
                Output.WriteIndented(
                    pruned.Versions.Select(manifest => $"version {manifest.Version} of {ForecastKey.Of(manifest)}")
                );
                Output.WriteIndented(pruned.Runs.Select(run => $"run {run.Id} of {ForecastKey.Of(run)}"));
            }

            return ExitCode.Done;
        }
    }

    private sealed class Log(Terminal terminal)
        : StoreCommand("log", "List what has been retracted, withdrawn, retired, removed or pruned.", terminal)
    {
        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            Output.WriteTable(
                ["UTC", "dataset", "what", "reason"],
                from entry in await archives.Journal.ListAsync(cancel)
                let time = entry.At.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
                select new[] { time, entry.Dataset, entry.What, entry.Reason ?? "" }
            );
            return ExitCode.Done;
        }
    }
}
