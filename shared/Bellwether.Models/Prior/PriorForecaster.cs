using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Prior;

/// <param name="network">From rows of inputs, end to end, to their outputs.</param>
/// <param name="lesson">A sentence on what the network learnt from.</param>
internal sealed class PriorForecaster(Func<float[], float[]> network, string lesson, int dailyHorizon) : IForecaster
{
    public const int FewestValues = 3;

    public const int UsualDays = 28;

    public int DailyHorizon => dailyHorizon;

    public static int DaysIn(Settings settings) => settings.Whole("horizon", UsualDays, 1, 90);

    public IEnumerable<string> OtherInputs(ForecastTask task) =>
        PriorView.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step).LeadName is { } lead ? [lead] : [];

    public IEnumerable<Outcome> Forecast(ForecastTask task) =>
        task.Locations.AsParallel().AsOrdered().Select(location => Forecast(task, location));

    /// <summary>The forecast of each period after a location's newest; null if it has too few values.</summary>
    public List<Quantiles>? PathOf(
        Snapshot snapshot,
        string signal,
        Step step,
        string location,
        DateOnly newest,
        int periods
    )
    {
        var view = PriorView.Of(snapshot, signal, step);
        return CanStart(view, location, newest)
            ? PathAt(view, location, view.IndexOf(newest), periods, isLate: true)
            : null;
    }

    /// <summary>Whether a location has enough values, the newest among them.</summary>
    public static bool CanStart(PriorView view, string location, DateOnly newest) =>
        view.SeriesOf(location) is { } series
        && series.Has(view.IndexOf(newest))
        && series.Values.Count(double.IsFinite) >= FewestValues;

    public static Refusal TooFewValues(ForecastTask task, string location) =>
        new(
            location,
            $"It needs at least {FewestValues} {task.Calendar.Step.Name()}s of {task.Counts.Name}, "
                + "the newest among them."
        );

    public List<Quantiles> PathAt(PriorView view, string location, int index, int periods, bool isLate) =>
        PriorOutputs.Path(view.SeriesOf(location)!, index, network(view.Row(location, index, isLate)), periods);

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var target = task.Snapshot.Clean(task.Target, calendar.Step)[location].Series;
        var newest = target.Newest!.Value;
        if (
            PathOf(task.Snapshot, signal, calendar.Step, location, newest, calendar.StepsToLast(newest)) is not { } path
        )
        {
            return TooFewValues(task, location);
        }

        var horizons = calendar.AtHorizons(
            signal == task.Target ? path : Copula.RunningTotal(target[newest], path, calendar.Step),
            newest
        );
        var explanation = task.Explain
            ? new PriorExplainer(network, task, location, newest).Explain(horizons[^1], lesson)
            : null;
        return new Prediction(location, horizons, explanation);
    }
}
