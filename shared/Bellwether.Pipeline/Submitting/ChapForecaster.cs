using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Chap;
using Bellwether.Models;

namespace Bellwether.Pipeline.Submitting;

/// <summary>Answers every row that Chap asks for, since it takes no file with one missing.</summary>
internal sealed class ChapForecaster
{
    private const int Samples = 500;

    private readonly Snapshot _snapshot;
    private readonly Step _step;
    private readonly Dictionary<(string Location, DateOnly End), double[]> _samples = [];
    private readonly SortedSet<string> _unserved = new(StringComparer.Ordinal);

    public ChapForecaster(LoadedModel model, Snapshot snapshot, IReadOnlyList<ChapRow> rows)
    {
        _snapshot = snapshot;
        _step = model.Manifest.Step;
        if (model.Manifest.AsOf > snapshot.AsOf || snapshot.StepsOf(ChapFiles.Target)[0] != _step)
        {
            throw BellwetherException.BadData(
                $"The historic data must go by {_step.Name()}, and as far as the training data."
            );
        }

        var (first, end) = (rows.Min(row => row.End), rows.Max(row => row.End));
        var furthest = _step.Rules().FurthestHorizon;

        // Where the newest periods are blank everywhere, the forecast starts from data that are so many periods late.
        var calendar = ForecastCalendar.Of(_step, snapshot.AsOf, snapshot.Dataset.WeekEnd);
        var late = Math.Max(0, _step.Between(calendar.ReferenceDate, end) - furthest);
        calendar = calendar with { ReferenceDate = _step.Add(calendar.ReferenceDate, late) };
        if (first < calendar.DateOf(calendar.Horizons[0]) || snapshot.AsOf.AddDays(-1) < calendar.OldestUsable)
        {
            throw BellwetherException.BadData(
                $"The future data must span {furthest + 1} {_step.Name()}s at most, and begin soon after the "
                    + $"last count, of {snapshot.AsOf.AddDays(-1).Iso()}."
            );
        }

        var run = model
            .ToHorizon(_step.Between(calendar.ReferenceDate, end))
            .RunPart(snapshot, model.LocationsIn(snapshot), explain: false, referenceDate: calendar.ReferenceDate);
        var dependence = model.Forecaster.Dependence ?? Dependence.Usual(_step);
        foreach (var forecast in run.Forecasts)
        {
            var paths = Copula.Join(
                [.. forecast.Horizons.Select(each => each.Quantiles)],
                dependence,
                forecast.Location,
                Samples,
                0
            );
            foreach (var (horizon, values) in forecast.Horizons.Zip(paths))
            {
                _samples[(forecast.Location, horizon.TargetEndDate)] = values;
            }
        }
    }

    public IEnumerable<string> Warnings =>
        _unserved.Select(location =>
            $"{location} has no recent counts. Its samples are its own at that time of earlier years, or else zeros."
        );

    public double[] SamplesFor(ChapRow row)
    {
        var location = LabelText.Tidy(row.Location);
        if (_samples.TryGetValue((location, row.End), out var samples))
        {
            return samples;
        }

        _unserved.Add(location);
        var series = _snapshot.Published(ChapFiles.Target, _step).GetValueOrDefault(location);
        double[] earlier =
        [
            .. Enumerable
                .Range(1, 30)
                .Select(years => series?[_step.YearsBefore(row.End, years)] ?? double.NaN)
                .Where(value => value >= 0)
                .DefaultIfEmpty(),
        ];
        return [.. Enumerable.Range(0, Samples).Select(sample => earlier[sample % earlier.Length])];
    }
}
