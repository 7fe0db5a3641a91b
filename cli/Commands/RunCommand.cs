using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Baseline;
using Bellwether.Pipeline.Forecasting;

namespace Bellwether.Cli.Commands;

/// <summary>A command that runs a stored model.</summary>
internal abstract class RunCommand : StoreCommand
{
    protected RunCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal)
    {
        var (dataset, target) = (DatasetWord(), RequiredOption("--target", "The signal to forecast."));
        var model = TextOption("--model", "Default: the best that has been trained.");
        var (step, asOf, location) = (
            StepOption(),
            AsOfOption(),
            TextOption("--location", "Print one location. Default: all.")
        );
        var horizon = HorizonOption("the one that the model was trained for");
        Request = () => new(dataset(), target(), model(), step(), asOf(), location()) { Horizon = horizon() };
    }

    protected Func<ForecastRequest> Request { get; }

    /// <summary>
    /// Reports a run's warnings and withheld locations. A run in which every location was withheld has failed.
    /// </summary>
    protected int Finish(Run run)
    {
        if (Request().AsOf is null && run.Header.AsOf < Terminal.Clock.Today())
        {
            Terminal.Remark(
                $"These data end too long ago to forecast from today, so this is as of {run.Header.AsOf.Iso()}."
            );
        }

        if (Request().Model is null && run.Header.Model == BaselineModel.Id)
        {
            Terminal.Remark(
                "Nothing is trained, so this is the baseline, which assumes no trend. `--model prior` follows "
                    + "one, and needs no training."
            );
        }

        Terminal.WarnOf(run);
        return run.Forecasts.Count > 0
            ? ExitCode.Done
            : throw BellwetherException.BadData("No location could be forecast; the reasons are above.");
    }
}
