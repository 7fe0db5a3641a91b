using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Formats.Writing;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;

namespace Bellwether.Pipeline.Queries;

/// <summary>
/// The panel's rows as a model would have been given them, each from the day on which its period was first the newest,
/// with labels from today's values.
/// </summary>
internal sealed class FeatureExport(Snapshot today, string signal, Step step, int? lastHorizon)
{
    private readonly ColumnSet _columns = ColumnSet.Open(step, signal);
    private readonly IReadOnlyDictionary<string, Series> _truth = today.Comparable(signal, step);

    // Late data must still reach the last horizon.
    private readonly int _labels =
        step == Step.Day ? lastHorizon ?? PriorForecaster.UsualDays : ForecastCalendar.StepsNeeded(lastHorizon);

    /// <param name="from">The first as-of date; null for the start of the data.</param>
    public FeatureFile Make(DateOnly? from)
    {
        var first = from ?? _truth.Values.Min(series => series.Start);
        var dates = Enumerable
            .Range(0, int.MaxValue)
            .Select(back => step == Step.Month ? today.AsOf.AddMonths(-back) : step.Add(today.AsOf, -back))
            .TakeWhile(date => date >= first);
        var rows = Origins
            .Of(today, signal, step, dates)
            .AsParallel()
            .AsOrdered()
            .SelectMany(origin => RowsOf(origin).ToList());
        return new(
            ["value", "offset", .. _columns.Names, .. Enumerable.Range(1, _labels).Select(ahead => $"label_{ahead}")],
            [.. rows.AsSequential().DistinctBy(row => (row.Location, row.Date))]
        );
    }

    private IEnumerable<FeatureRow> RowsOf(Origin origin)
    {
        var then = origin.Open();
        var panel = Panel.Of(then, signal, step);
        foreach (var location in panel.Locations.Where(_truth.ContainsKey))
        {
            var newest = panel.Values[location].Newest!.Value;
            var index = panel.IndexOf(newest);
            if (panel.LogsOf(location) is not { } series || !series.Has(index))
            {
                continue;
            }

            var anchors = series.Anchors(index);
            var labels = Enumerable
                .Range(1, _labels)
                .Select(ahead => series.LogOf(_truth[location].After(newest, ahead)) - anchors[ahead % anchors.Length]);
            var columns = _columns.Row(panel, location, newest).Select(value => (double)value);
            var isRevised = origin.IsRevised || then.Observe(signal, step)[location].Revised;
            yield return new(
                location,
                newest,
                origin.Date,
                isRevised,
                [series.Values[index], series.Offset, .. columns, .. labels]
            );
        }
    }
}
