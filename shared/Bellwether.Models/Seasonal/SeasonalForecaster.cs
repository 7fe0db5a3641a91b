using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Seasonal;

internal sealed class SeasonalForecaster(SeasonalDesign design) : IForecaster
{
    public const int FewestValues = 3;

    public int DailyHorizon => 0;

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var panel = SplitPanel.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step);
        var periods = task.Calendar.StepsToLast(task.Calendar.Step.Add(panel.View.Start, panel.View.Length - 1));
        var paths = new SeasonalPaths(design, panel, periods);
        var explainer = task.Explain ? new SeasonalExplainer(design, task, periods) : null;
        return task.Locations.Select(location => Forecast(task, location, panel, paths, explainer));
    }

    private static Outcome Forecast(
        ForecastTask task,
        string location,
        SplitPanel panel,
        SeasonalPaths paths,
        SeasonalExplainer? explainer
    )
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);
        var target = task.Snapshot.Clean(task.Target, calendar.Step)[location].Series;
        var newest = target.Newest!.Value;
        var series = panel.View.SeriesOf(location);
        if (series?.Has(panel.View.IndexOf(newest)) != true || series.Values.Count(double.IsFinite) < FewestValues)
        {
            return new Refusal(
                location,
                $"It needs at least {FewestValues} {calendar.Step.Name()}s of {signal}, the newest among them."
            );
        }

        var path = paths.Forecast(location, newest, calendar.StepsToLast(newest));
        var horizons = calendar.AtHorizons(
            signal == task.Target ? path : Copula.RunningTotal(target[newest], path, calendar.Step),
            newest
        );
        return new Prediction(location, horizons, explainer?.Explain(location, newest, horizons[^1]));
    }
}
