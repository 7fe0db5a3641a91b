using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

internal sealed class ReproductionCommand : SeriesCommand<ReproductionView>
{
    private readonly Func<string?> _generation;

    public ReproductionCommand(Terminal terminal)
        : base("reproduction", "Estimate R over time, as it was observed, allowing for late reports.", terminal) =>
        _generation = TextOption(
            "--generation",
            "The generation interval in days, as MEAN,SD. Default: the disease's."
        );

    protected override ReproductionView ViewOf(
        Snapshot snapshot,
        string target,
        Step step,
        IReadOnlyList<string> locations
    ) => OutbreakQueries.Reproduction(snapshot, target, step, locations, _generation());

    protected override IEnumerable<string> WarningsOf(ReproductionView view) => view.Warnings;

    protected override void WriteCsv(ReproductionView view) => OutbreakCsv.Write(Output, view);

    protected override void WriteTable(ReproductionView view, Signal signal)
    {
        var (mean, deviation) = view.Generation;
        Output.WriteLine($"With a generation interval of {Text.Readable(mean)} ± {Text.Readable(deviation)} days:");
        Output.WriteTable(
            ["location", "date", "R", "90% interval"],
            from row in view.Estimates
            select new[]
            {
                row.Location,
                row.Date.Iso(),
                Text.Readable(row.Median),
                $"{Text.Readable(row.Lower)} to {Text.Readable(row.Upper)}",
            }
        );
    }
}
