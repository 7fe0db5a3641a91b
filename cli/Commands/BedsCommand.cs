using Bellwether.Cli.Printing;
using Bellwether.Core.Languages;
using Bellwether.Formats.Tables;
using Bellwether.Models;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

internal sealed class BedsCommand : StoreCommand
{
    private readonly Func<string[]> _targets;
    private readonly Func<string, SeasonRequest> _request;
    private readonly Func<ReportFormat?> _format;

    public BedsCommand(Terminal terminal)
        : base("beds", "Add up the beds that several diseases will need in the season, against one capacity.", terminal)
    {
        var dataset = DatasetWord();
        _targets = RepeatedOption("--target", "A signal whose beds count. Default: each disease's admissions.");
        var (asOf, location) = (AsOfOption(), TextOption("--location", "One location. Default: all."));
        var to = DateOption("--to", "The last day. Default: the end of the season that ends last.");
        _format = ChoiceOption<ReportFormat>("--format", "Default: table.");
        _request = target => new(new(dataset(), target, AsOf: asOf(), Location: location()), To: to());
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var (format, asked) = (_format(), _request("any").Forecast);
        var snapshot = await archives.SnapshotAsync(asked.Dataset, asked.AsOf, cancel);
        var targets = _targets() is [_, ..] named ? [.. named.Distinct()] : BedPlanner.UsualTargets(snapshot);
        var locations = DataQueries.Scope(snapshot, targets[0], null, asked.Location).Locations;
        var view = await new BedPlanner(new(archives, new(archives))).OfAsync(
            _request(targets[0]),
            targets,
            locations,
            Language.English,
            cancel
        );
        if (format == ReportFormat.Json)
        {
            Output.WriteJson(view);
        }
        else
        {
            Output.WriteBeds(view);
        }

        Terminal.Warn([.. view.Simulated ? [LoadedModel.SimulatedWarning] : Array.Empty<string>(), .. view.Warnings]);
        return view.Beds.Count > 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
