using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;

namespace Bellwether.Models.Seasonal;

internal sealed class SeasonalForecaster(SeasonalDesign design) : IForecaster
{
    public int DailyHorizon => 0;

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var panel = Panel.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step);
        var periods = task.Calendar.StepsToLast(task.Calendar.Step.Add(panel.Start, panel.Length - 1));
        var paths = new SeasonalPaths(design, panel, periods);
        var explainer = task.Explain ? new SeasonalExplainer(design, task, periods) : null;
        return task.EachLocation(location => Forecast(task, location, panel, paths, explainer));
    }

    private static Outcome Forecast(
        ForecastTask task,
        string location,
        Panel panel,
        SeasonalPaths paths,
        SeasonalExplainer? explainer
    )
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var target = task.Snapshot.Clean(task.Target, calendar.Step)[location].Series;
        var newest = target.Newest!.Value;
        if (!PriorForecaster.CanStart(panel, location, newest))
        {
            return PriorForecaster.TooFewValues(task, location);
        }

        var path = paths.Forecast(location, newest, calendar.StepsToLast(newest));
        var horizons = calendar.AtHorizons(
            signal == task.Target ? path : Copula.RunningTotal(target[newest], path, calendar.Step),
            newest
        );
        return new Prediction(location, horizons, explainer?.Explain(location, newest, horizons[^1]));
    }
}
