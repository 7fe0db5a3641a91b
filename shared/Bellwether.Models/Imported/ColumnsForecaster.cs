using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Imported;

/// <summary>Gives an imported graph the columns that it names, and explains it by their groups.</summary>
internal sealed class ColumnsForecaster(ColumnGraph graph) : GraphForecaster
{
    private const string Lesson =
        "It was trained elsewhere. To explain it, each group of its columns is set to 0, as when it cannot be had.";

    public override int DailyHorizon => graph.Steps;

    public override IReadOnlyList<string> Columns => graph.Names;

    public override IReadOnlyList<Quantiles>? From(
        Snapshot snapshot,
        string target,
        Step step,
        string location,
        DateOnly newest
    )
    {
        var panel = Panel.Of(snapshot, snapshot.Catalog.CountOf(target), step);
        if (
            panel.LogsOf(location)?.Has(panel.IndexOf(newest)) != true
            || PathOf(panel, location, newest, RowOf(panel, location, newest)) is not { } path
        )
        {
            return null;
        }

        return panel.Signal.Name == target
            ? path
            : Copula.RunningTotal(snapshot.Clean(target, step)[location].Series[newest], path, step);
    }

    protected override Explanation Explain(
        ForecastTask task,
        string location,
        DateOnly newest,
        IReadOnlyList<Quantiles> horizons
    )
    {
        var reached = task with
        {
            Calendar = task.Calendar with { Horizons = [.. task.Calendar.Horizons.Take(horizons.Count)] },
        };
        var columns = ColumnsOf(Panel.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step));
        var explainer = new GroupExplainer(reached, location, newest)
        {
            RowOf = panel => RowOf(panel, location, newest),
            ColumnsIn = group => columns.IndicesOf(column => column.Group == group),
            MediansOf = (panel, row) =>
                [
                    .. PathOf(panel, location, newest, row)?.Select(step => step.Median)
                        ?? Enumerable.Repeat(0.0, graph.Steps),
                ],
        };
        return explainer.Explain(horizons[^1], Lesson);
    }

    private ColumnSet ColumnsOf(Panel panel) => ColumnSet.Open(panel.Step, panel.Signal.Name).Only(graph.Names);

    private float[] RowOf(Panel panel, string location, DateOnly newest) =>
        ColumnsOf(panel).Row(panel, location, newest);

    private List<Quantiles>? PathOf(Panel panel, string location, DateOnly newest, float[] row) =>
        graph.Labels(row) is { } labels
            ?
            [
                .. panel
                    .LogsOf(location)!
                    .ValuesAfter(panel.IndexOf(newest), labels)
                    .Select(values => new Quantiles(values)),
            ]
            : null;
}
