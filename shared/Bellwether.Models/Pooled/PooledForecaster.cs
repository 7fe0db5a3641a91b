using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Pooled;

internal sealed class PooledForecaster(PooledNetworks networks) : IForecaster
{
    /// <summary>The fewest periods of a location's own history that it is forecast from.</summary>
    public const int FewestPeriods = 4;

    public int DailyHorizon => 0;

    public IEnumerable<Outcome> Forecast(ForecastTask task) => task.EachLocation(location => Forecast(task, location));

    private Outcome Forecast(ForecastTask task, string location)
    {
        var (snapshot, calendar, signal) = (task.Snapshot, task.Calendar, task.Counts.Name);
        var target = snapshot.Clean(task.Target, calendar.Step)[location].Series;
        var newest = target.Newest!.Value;
        var series = Panel
            .Of(snapshot, signal, calendar.Step, networks.Design.Corrected)
            .Roots.GetValueOrDefault(location);
        if (
            series is null
            || double.IsNaN(series.Z[newest])
            || series.Z.Known.Take(FewestPeriods).Count() < FewestPeriods
        )
        {
            return new Refusal(
                location,
                $"The pooled model needs at least {FewestPeriods} {calendar.Step.Name()}s "
                    + $"of {signal}, the newest among them."
            );
        }

        var start = StartOf(networks.Design.Corrected);
        int[] steps = [.. Enumerable.Range(1, calendar.StepsToLast(newest))];
        List<Quantiles> path =
        [
            .. networks
                .Changes([start.Row], steps)[0]
                .Select(changes => new Quantiles(changes.Select(change => series.Scale.FromZ(start.Z + change)))),
        ];
        var forecast = signal == task.Target ? path : Quantiles.RunningTotal(target[newest], path);
        var horizons = calendar.AtHorizons(forecast, newest);
        var explanation = task.Explain
            ? new PooledExplainer(networks, task, location, series.Scale, newest).Explain(
                start,
                Panel.Of(snapshot, signal, calendar.Step, corrected: false) == Panel.Of(snapshot, signal, calendar.Step)
                    ? start
                    : StartOf(corrected: false),
                horizons[^1]
            )
            : null;
        return new Prediction(location, horizons, explanation) { Warnings = [.. LateLeads(task, location, newest)] };

        Start StartOf(bool corrected)
        {
            var panel = Panel.Of(snapshot, signal, calendar.Step, corrected);
            return new(networks.Columns.Row(panel, location, newest), panel.Roots[location].Z[newest]);
        }
    }

    private IEnumerable<string> LateLeads(ForecastTask task, string location, DateOnly newest) =>
        from lead in networks.Columns.Context.LeadsOf(task.Counts.Name)
        let series = Panel.Of(task.Snapshot, lead, task.Calendar.Step).Roots.GetValueOrDefault(location)
        where series is not null && double.IsNaN(series.Z[newest])
        select $"{lead} has no value for the {task.Calendar.Step.Name()} to {newest.Iso()}, so it was not used.";
}

/// <summary>Where a forecast starts: its inputs, and the newest period on the pooled scale.</summary>
internal sealed record Start(float[] Row, double Z);
