using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models;
using Bellwether.Models.Imported;
using Bellwether.Models.Prior;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Cli.Commands;

internal sealed class FeaturesCommand : StoreCommand
{
    private readonly Func<string> _dataset;
    private readonly Func<string> _target;
    private readonly Func<string> _out;
    private readonly Func<Step?> _step;
    private readonly Func<int?> _horizon;
    private readonly Func<DateOnly?> _from;
    private readonly Func<DateOnly?> _asOf;

    public FeaturesCommand(Terminal terminal)
        : base("features", "Export the columns that models read, as they stood on each date, with labels.", terminal)
    {
        (_dataset, _target) = (DatasetWord(), RequiredOption("--target", "The signal to forecast."));
        _out = RequiredOption("--out", "A .csv or .parquet file.");
        (_step, _horizon) = (
            StepOption(),
            HorizonOption($"{ForecastCalendar.UsualLastHorizon}, or by day {PriorForecaster.UsualDays}")
        );
        (_from, _asOf) = (DateOption("--from", "The first date. Default: the start of the data."), AsOfOption());
    }

    protected override async Task<int> RunAsync(Archives archives, CancellationToken cancel)
    {
        var extension = Path.GetExtension(_out()).ToLowerInvariant();
        if (extension is not (".csv" or ".parquet"))
        {
            throw BellwetherException.WrongCall("out", $"--out must end in .csv or .parquet, and '{_out()}' does not.");
        }

        var snapshot = await archives.SnapshotForAsync(_dataset(), _target(), _asOf(), cancel);
        var step = ModelCatalog.Named(ImportedModel.Id).StepFor(snapshot, _target(), _step());
        ForecastCalendar.CheckHorizon(step, _horizon());
        var features = new FeatureExport(snapshot, snapshot.Catalog.CountOf(_target()), step, _horizon()).Make(_from());

        await using var file = File.Create(_out());
        if (extension == ".csv")
        {
            await using var text = new StreamWriter(file);
            features.WriteCsv(text);
        }
        else
        {
            await features.WriteParquetAsync(file, cancel);
        }

        var revised = features.Rows.Count(row => row.IsRevised);
        Terminal.Warn(snapshot.Dataset.Simulated ? ["Simulated data."] : []);
        Terminal.Warn(
            revised > 0
                ?
                [
                    $"Revised data: {Text.Count(revised, "row")} had no release of their own "
                        + "time, and are cut from a later one.",
                ]
                : []
        );
        Output.WriteLine($"{Text.Count(features.Rows.Count, "row")} by {step.Name()} written to {_out()}.");
        return ExitCode.Done;
    }
}
