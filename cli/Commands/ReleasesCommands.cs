using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Upkeep;
using Bellwether.Storage.Releases;

namespace Bellwether.Cli.Commands;

internal static class ReleasesCommands
{
    public static Command Create(Terminal terminal) =>
        new("releases", "List a dataset's releases, or take one back.") { new List(terminal), new Retract(terminal) };

    private sealed class List : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<ReportFormat?> _format;

        public List(Terminal terminal)
            : base("list", "List the releases, oldest first, with those that were retracted.", terminal)
        {
            _dataset = DatasetWord();
            _format = ReportFormatOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var dataset = await archives.Datasets.GetAsync(_dataset(), cancel);
            var catalogue = await archives.Datasets.CatalogueAsync(dataset.Name, cancel);
            var standing = catalogue.Releases.Select(entry => Listed.Of(entry, catalogue.AddedIn[entry], null));
            var retracted = catalogue.Retracted.Select(release =>
                Listed.Of(release.Entry, release.AddedIn, release.By)
            );
            var releases = standing.Concat(retracted).OrderBy(release => (release.AsOf, release.Ingest)).ToList();
            if (_format() == ReportFormat.Json)
            {
                Output.WriteJson(new { releases });
            }
            else
            {
                Output.WriteTable(
                    ["release", "source", "subject", "revision", "ingest", "status"],
                    releases.Select(release => release.Cells())
                );
            }

            return ExitCode.Done;
        }
    }

    private sealed record Listed(
        DateOnly? AsOf,
        int? BackdateDays,
        string Source,
        string Subject,
        int Revision,
        int Ingest,
        string Hash,
        DateTimeOffset? RetractedAt,
        string? Reason
    )
    {
        public static Listed Of(ReleaseEntry entry, int ingest, LedgerLine? retraction) =>
            new(
                entry.Vintage.Date,
                entry.Vintage.BackdateDays,
                entry.Source,
                entry.Subject,
                entry.Revision,
                ingest,
                entry.Hash,
                retraction?.At,
                retraction?.Reason
            );

        public string[] Cells() =>
            [
                AsOf?.Iso() ?? new Vintage(null, BackdateDays).ToString(),
                Source,
                Subject,
                Text.Exact(Revision),
                Text.Exact(Ingest),
                RetractedAt is null ? "" : $"retracted{(Reason is null ? "" : $": {Reason}")}",
            ];
    }

    private sealed class Retract : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<ReleaseChoice> _choice;
        private readonly Func<string?> _reason;

        public Retract(Terminal terminal)
            : base(
                "retract",
                "Leave a release out of every snapshot, and make its forecasts again. Its bytes are kept.",
                terminal
            )
        {
            _dataset = DatasetWord();
            var date = DateOption("--as-of", "The date of the release.");
            var ingest = WholeOption(
                "--ingest",
                "The ingest that stored it, as `releases list` numbers them.",
                0,
                int.MaxValue
            );
            var source = TextOption("--source", "One source. Default: all.");
            var signal = TextOption("--signal", "One signal. Default: all.");
            _choice = () => new(date(), source(), signal(), ingest());
            _reason = ReasonOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            if (_choice() is { Date: null, Ingest: null })
            {
                throw BellwetherException.WrongCall("as-of", "Say which release, with --as-of or --ingest.");
            }

            foreach (
                var line in await new Retractor(archives, new(archives)).RetractAsync(
                    _dataset(),
                    _choice(),
                    _reason(),
                    cancel
                )
            )
            {
                Output.WriteLine(line);
            }

            await JudgeAlertsAsync(archives, _dataset(), cancel);
            return ExitCode.Done;
        }
    }
}
