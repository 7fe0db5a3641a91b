using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Upkeep;

namespace Bellwether.Cli.Commands;

internal static class FeedsCommands
{
    public static Command Create(Terminal terminal) =>
        new("feeds", "List the addresses that are fetched every night, or retire one.")
        {
            new List(terminal),
            new Retire(terminal, retires: true),
            new Retire(terminal, retires: false),
        };

    private sealed class List : StoreCommand
    {
        private readonly Func<string> _dataset;

        public List(Terminal terminal)
            : base("list", "List a dataset's feeds.", terminal) => _dataset = DatasetWord();

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var dataset = (await archives.Datasets.GetAsync(_dataset(), cancel)).Name;
            var retired = await archives.Feeds.RetiredAsync(dataset, cancel);
            Output.WriteTable(
                ["feed", "address", "status"],
                from state in await archives.Feeds.ListWithRetiredAsync(dataset, cancel)
                let status = retired.Contains(state.Feed.Name) ? "retired" : state.Error ?? "working"
                select new[] { state.Feed.Name, state.Feed.Url.Host + state.Feed.Url.AbsolutePath, status }
            );
            return ExitCode.Done;
        }
    }

    private sealed class Retire : StoreCommand
    {
        private readonly bool _retires;
        private readonly Func<string> _dataset;
        private readonly Func<string> _feed;
        private readonly Func<string?> _reason;

        public Retire(Terminal terminal, bool retires)
            : base(
                retires ? "retire" : "resume",
                retires ? "Stop fetching a feed. Its releases are kept." : "Undo `feeds retire`.",
                terminal
            )
        {
            _retires = retires;
            _dataset = DatasetWord();
            _feed = Word("feed", "As `feeds list` gives it.");
            _reason = ReasonOption();
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            await new DatasetLifeCycle(archives).SetFeedRetiredAsync(_dataset(), _feed(), _retires, _reason(), cancel);
            Output.WriteLine(
                _retires
                    ? $"Retired feed {_feed()}. Its releases are kept."
                    : $"Feed {_feed()} is fetched again from the next refresh."
            );
            return ExitCode.Done;
        }
    }
}
