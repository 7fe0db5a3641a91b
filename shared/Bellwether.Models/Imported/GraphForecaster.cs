using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Imported;

/// <summary>Runs an imported graph, which gives a fixed number of steps after a location's newest period.</summary>
internal abstract class GraphForecaster : IForecaster
{
    /// <summary>The steps that the graph gives.</summary>
    public abstract int DailyHorizon { get; }

    /// <summary>Those of the panel that it reads, if any.</summary>
    public virtual IReadOnlyList<string>? Columns => null;

    /// <summary>
    /// A distribution for each step after a period; null if the graph gives anything but finite numbers.
    /// </summary>
    public abstract IReadOnlyList<Quantiles>? From(
        Snapshot snapshot,
        string target,
        Step step,
        string location,
        DateOnly newest
    );

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Locations.Select(location => Forecast(task, location));

    protected abstract Explanation Explain(
        ForecastTask task,
        string location,
        DateOnly newest,
        IReadOnlyList<Quantiles> horizons
    );

    private Outcome Forecast(ForecastTask task, string location)
    {
        var calendar = task.Calendar;
        var newest = task.Snapshot.Clean(task.Target, calendar.Step)[location].Series.Newest!.Value;
        if (From(task.Snapshot, task.Target, calendar.Step, location, newest) is not { } path)
        {
            return new Refusal(location, "The imported model gave a value that is not a finite number.");
        }

        List<Quantiles> horizons =
        [
            .. calendar
                .Horizons.Select(horizon => calendar.StepsTo(horizon, newest))
                .TakeWhile(step => step <= path.Count)
                .Select(step => path[step - 1]),
        ];
        if (horizons.Count < (calendar.Step != Step.Day ? calendar.Horizons.Count : 1))
        {
            return new Refusal(
                location,
                $"Its data end on {newest.Iso()}, and the imported model reaches only "
                    + $"{Text.Count(path.Count, calendar.Step.Name())} beyond them."
            );
        }

        return new Prediction(location, horizons, task.Explain ? Explain(task, location, newest, horizons) : null);
    }
}
