using Bellwether.Cli.Printing;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

/// <summary>A command that answers from one signal of a snapshot, and needs no model.</summary>
internal abstract class SeriesCommand<TView> : StoreCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string?> _target;
    private readonly Func<string?> _location;
    private readonly Func<DateOnly?> _asOf;
    private readonly Func<Step?> _step;
    private readonly Func<OutputFormat?> _format;

    protected SeriesCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        _dataset = DatasetWord();
        _target = TextOption("--target", "The signal. It may be left out if there is only one, or only one of cases.");
        _location = TextOption("--location", "One location. Default: all.");
        _asOf = AsOfOption();
        _step = StepOption();
        _format = ChoiceOption<OutputFormat>("--format", "Default: table.");
    }

    protected abstract TView ViewOf(Snapshot snapshot, string target, Step step, IReadOnlyList<string> locations);

    protected abstract IEnumerable<string> WarningsOf(TView view);

    protected abstract void WriteCsv(TView view);

    protected abstract void WriteTable(TView view, Signal signal);

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var format = _format();
        var target = OutbreakQueries.TargetIn(await archives.SnapshotAsync(_dataset(), _asOf(), cancel), _target());
        var snapshot = await archives.SnapshotForAsync(_dataset(), target, _asOf(), cancel);
        var (step, locations) = DataQueries.Scope(snapshot, target, _step(), _location());
        var view = ViewOf(snapshot, target, step, locations);
        switch (format)
        {
            case OutputFormat.Json:
                Output.WriteJson(view);
                break;
            case OutputFormat.Csv:
                WriteCsv(view);
                break;
            default:
                WriteTable(view, snapshot.Catalog[target]);
                break;
        }

        Terminal.Warn([
            .. snapshot.Dataset.Simulated ? ["Simulated data."] : Array.Empty<string>(),
            .. WarningsOf(view),
        ]);
        return ExitCode.Done;
    }
}
