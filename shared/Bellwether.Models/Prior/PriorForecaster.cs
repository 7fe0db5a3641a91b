using Bellwether.Core.Paths;
using Bellwether.Core.Forecasts;
using Bellwether.Core;
using Bellwether.Core.Cleaning;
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

    public IEnumerable<Outcome> Forecast(ForecastTask task) => task.Locations.AsParallel().AsOrdered().Select(location => Forecast(task, location));

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var target = task.Snapshot.Clean(task.Target, calendar.Step)[location].Series;
        var newest = target.Newest!.Value;
        var view = PriorView.Of(task.Snapshot, signal, calendar.Step);
        var index = view.IndexOf(newest);
        if (view.SeriesOf(location) is not { } series || !series.Has(index) || series.Values.Count(double.IsFinite) < FewestValues)
        {
            return new Refusal(location, $"It needs at least {FewestValues} {calendar.Step.Name()}s of {signal}, the newest among them.");
        }

        var path = PriorOutputs.Path(series, index, network(view.Row(location, index, isLate: true)), calendar.StepsToLast(newest));
        var horizons = calendar.AtHorizons(signal == task.Target ? path : Copula.RunningTotal(target[newest], path, calendar.Step), newest);
        var explanation = task.Explain ? new PriorExplainer(network, task, location, newest).Explain(horizons[^1], lesson) : null;
        return new Prediction(location, horizons, explanation);
    }
}
