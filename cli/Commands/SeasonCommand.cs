using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Languages;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

internal sealed class SeasonCommand : StoreCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string?> _target;
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<string, SeasonRequest> _request;
    private readonly Func<OutputFormat?> _format;

    public SeasonCommand(Terminal terminal)
        : base(
            "season",
            "Forecast each week or month to the season's end. It needs no training, and stores nothing.",
            terminal
        )
    {
        _dataset = DatasetWord();
        _target = TextOption("--target", "The signal. It may be left out if there is only one, or only one of cases.");
        var model = TextOption(
            "--model",
            "That of the first weeks. Default: the best that has been trained, or prior."
        );
        var (step, location) = (
            StepOption(),
            TextOption("--location", "One location, period by period. Default: all.")
        );
        var since = DateOption("--since", "The season's first day. Default: its quietest time.");
        var to = DateOption("--to", "Its last day, at most 70 weeks or 16 months ahead.");
        (_asOf, _format) = (AsOfOption(), ChoiceOption<OutputFormat>("--format", "Default: table."));
        _request = target => new(new(_dataset(), target, model(), step(), _asOf(), location()), since(), to());
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var request = _request(
            OutbreakQueries.TargetIn(await archives.SnapshotAsync(_dataset(), _asOf(), cancel), _target())
        );
        var prepared = await new Planner(archives, new(archives)).PrepareAsync(request.Forecast, cancel);
        var view = SeasonView.Of(
            Planner.Plan(prepared, prepared.Locations, request, cancel),
            prepared.Locations,
            await archives.SnapshotAsync(_dataset(), null, cancel),
            Language.English
        );
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(view);
                break;
            case OutputFormat.Csv:
                view.WriteCsv(Output);
                break;
            default:
                Output.WriteSeasons(view, prepared.Snapshot);
                break;
        }

        Terminal.Warn([
            .. view.Warnings,
            .. view.Withheld.Select(place => $"{place.Location} is withheld. {place.Reason}"),
        ]);
        return view.Seasons.Count > 0
            ? ExitCode.Done
            : throw BellwetherException.BadData("No location could be forecast; the reasons are above.");
    }
}
