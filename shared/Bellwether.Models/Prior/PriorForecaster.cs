using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Prior;

/// <param name="network">From rows of inputs, end to end, to their outputs.</param>
/// <param name="lesson">A sentence on what the network learnt from.</param>
internal sealed class PriorForecaster(Func<float[], float[]> network, string lesson, int dailyHorizon) : IForecaster
{
    public const int FewestValues = Origins.FewestValues;

    public const int UsualDays = 28;

    public int DailyHorizon => dailyHorizon;

    public static int DaysIn(Settings settings) => settings.Whole("horizon", UsualDays, 1, 90);

    public IEnumerable<string> OtherInputs(ForecastTask task) =>
        LogRows.Of(Panel.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step)).LeadName is { } lead ? [lead] : [];

    public IEnumerable<Outcome> Forecast(ForecastTask task) => task.EachLocation(location => Forecast(task, location));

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
        var panel = Panel.Of(snapshot, signal, step);
        return CanStart(panel, location, newest)
            ? PathAt(panel, location, panel.IndexOf(newest), periods, isLate: true)
            : null;
    }

    /// <summary>Whether a location has enough values, the newest among them.</summary>
    public static bool CanStart(Panel panel, string location, DateOnly newest) =>
        panel.LogsOf(location) is { } series
        && series.Has(panel.IndexOf(newest))
        && series.Values.Where(double.IsFinite).Skip(FewestValues - 1).Any();

    public static Refusal TooFewValues(ForecastTask task, string location) =>
        new(
            location,
            Language.Stored(
                $"It needs at least {Language.English.Periods(task.Calendar.Step, FewestValues):periods} of "
                    + $"{task.Counts.Name:signal}, the newest among them."
            )
        );

    public List<Quantiles> PathAt(Panel panel, string location, int index, int periods, bool isLate) =>
        PriorOutputs.Path(
            panel.LogsOf(location)!,
            index,
            network(LogRows.Of(panel).At(location, index, isLate)),
            periods
        );

    // The network has learnt to do without each group, so leaving one out asks it a question that it knows.
    private GroupExplainer ExplainerOf(ForecastTask task, string location, DateOnly newest) =>
        new(task, location, newest)
        {
            RowOf = panel => LogRows.Of(panel).At(location, panel.IndexOf(newest), isLate: true),
            ColumnsIn = group => Enumerable.Range(0, LogInputs.Count).Take(LogInputs.PlacesOf(group)),
            MediansOf = (panel, row) =>
                PriorOutputs.Medians(
                    panel.LogsOf(location)!,
                    panel.IndexOf(newest),
                    network(row),
                    task.Calendar.StepsToLast(newest)
                ),
        };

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
        var explanation = task.Explain ? ExplainerOf(task, location, newest).Explain(horizons[^1], lesson) : null;
        return new Prediction(location, horizons, explanation);
    }
}
