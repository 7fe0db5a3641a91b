using System.CommandLine;
using Bellwether.Cli.Printing;
using Bellwether.Core.Calendar;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Editing;

namespace Bellwether.Cli.Commands;

internal static class DraftsCommands
{
    public static Command Create(Terminal terminal) =>
        new("drafts", "Hold a dataset's runs until they are approved, or approve one.")
        {
            new Hold(terminal, holds: true),
            new Hold(terminal, holds: false),
            new List(terminal),
            new Approve(terminal),
        };

    private sealed class Hold : StoreCommand
    {
        private readonly bool _holds;
        private readonly Func<string> _dataset;

        public Hold(Terminal terminal, bool holds)
            : base(
                holds ? "on" : "off",
                holds ? "Hold each new run as a draft." : "Serve each new run at once, and drop the drafts.",
                terminal
            ) => (_holds, _dataset) = (holds, DatasetWord());

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            await new Reviewer(archives).HoldAsync(_dataset(), _holds, cancel);
            Output.WriteLine(
                _holds
                    ? $"New runs of {_dataset()} wait for approval."
                    : $"New runs of {_dataset()} are served at once."
            );
            return ExitCode.Done;
        }
    }

    private sealed class List : StoreCommand
    {
        private readonly Func<string> _dataset;

        public List(Terminal terminal)
            : base("list", "List the draft that waits for each target.", terminal) => _dataset = DatasetWord();

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            var drafts = await new Reviewer(archives).WaitingAsync(_dataset(), cancel);
            Output.WriteTable(
                ["run", "target", "model", "as of"],
                drafts.Select(string[] (run) => [run.Id, run.Target, run.Model, run.AsOf.Iso()])
            );
            return ExitCode.Done;
        }
    }

    private sealed class Approve : StoreCommand
    {
        private readonly Func<string> _dataset;
        private readonly Func<Verdict> _verdict;

        public Approve(Terminal terminal)
            : base("approve", "Publish a draft, with those of the target's other models.", terminal)
        {
            _dataset = DatasetWord();
            var run = RequiredOption("--run", "The draft's id.");
            var note = TextOption("--note", "What readers are told with it.");
            var withheld = RepeatedOption("--withhold", "LOCATION=REASON keeps a place's forecast back.");
            _verdict = () =>
                new(
                    run(),
                    note(),
                    [
                        .. withheld()
                            .Select(text => text.Split('=', 2))
                            .Select(parts => new Withholding(parts[0], parts.ElementAtOrDefault(1) ?? "")),
                    ]
                );
        }

        protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
        {
            Output.WriteLine(
                $"Published as run {await new Reviewer(archives).ApproveAsync(_dataset(), _verdict(), cancel)}."
            );
            await JudgeAlertsAsync(archives, _dataset(), cancel);
            return ExitCode.Done;
        }
    }
}
