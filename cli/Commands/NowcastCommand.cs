using Bellwether.Cli.Printing;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

internal sealed class NowcastCommand(Terminal terminal)
    : SeriesCommand<NowcastView>(
        "nowcast",
        "Say where the newest values will settle, once late reports are in.",
        terminal
    )
{
    protected override NowcastView ViewOf(
        Snapshot snapshot,
        string target,
        Step step,
        IReadOnlyList<string> locations
    ) => OutbreakQueries.Nowcasts(snapshot, target, step, locations);

    protected override IEnumerable<string> WarningsOf(NowcastView view) => view.Warnings;

    protected override void WriteCsv(NowcastView view) => OutbreakCsv.Write(Output, view);

    protected override void WriteTable(NowcastView view, Signal signal) =>
        Output.WriteTable(
            ["location", "date", "reported", "expected", "95% interval"],
            from row in view.Nowcasts
            let interval = row.Quantiles.Interval(95)
            select new[]
            {
                row.Location,
                row.Date.Iso(),
                signal.Amount(row.Reported),
                signal.Amount(row.Expected),
                $"{signal.Amount(interval.Lower)} to {signal.Amount(interval.Upper)}",
            }
        );
}
