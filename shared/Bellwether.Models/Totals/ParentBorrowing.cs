using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Totals;

/// <summary>
/// Moves the course of a place with few cases toward that of the place that it is a part of. It keeps its own level.
/// With n recent cases chance gives its growth a variance of about 4/n, and its parent's has the share (4/n)/(4/n +
/// τ²).
/// </summary>
internal sealed class ParentBorrowing(ForecastTask task, PlaceSums sums)
{
    // τ, by which the logarithms of parts' growth over a month are assumed to differ from their parent's.
    private const double RealSpread = 0.4;

    // With a smaller share, at over 100 cases, the model's own forecast stands.
    private const double LeastShare = 0.2;
    private const double MostFactor = 2;

    private readonly Step _step = task.Calendar.Step;

    public Prediction Applied(Prediction own, IReadOnlyDictionary<string, Prediction> all)
    {
        if (
            sums.WholeOf(own.Location) is not { } whole
            || !all.TryGetValue(whole, out var parent)
            || task.Snapshot.Catalog[task.Target].Measure != Measure.Count
        )
        {
            return own;
        }

        var series = task.Snapshot.Clean(task.Target, _step)[own.Location].Series;
        var cases = PlaceSums.RecentSum(series, series.Newest!.Value);
        var share = 1 / (1 + cases * RealSpread * RealSpread / 4);
        if (cases == 0 || share < LeastShare || IsUnusual(own.Location) || IsUnusual(whole))
        {
            return own;
        }

        List<Quantiles> horizons =
        [
            .. own
                .Horizons.Zip(GrowthOf(own), GrowthOf(parent))
                .Select(each =>
                {
                    var factor = Math.Clamp(
                        Math.Pow(each.Third / each.Second, share).Or(1),
                        1 / MostFactor,
                        MostFactor
                    );
                    return each.First.Map(value => factor * value);
                }),
        ];
        var note =
            $"It has few cases, so its course is moved {Text.Percent(share)} of the way toward that "
            + $"of {task.Snapshot.PlaceOf(whole).Name ?? whole}.";
        return own with
        {
            Horizons = horizons,
            Explanation = own.Explanation?.Restated(task, own.Horizons[^1], horizons[^1], note),
        };
    }

    // One place's outbreak is neither to be smoothed away, nor to be passed on through its parent.
    private bool IsUnusual(string location) =>
        Surprises.Of(task.Snapshot, task.Target, _step) is var surprises
        && (surprises.HasJumped(location) || surprises.FindingOf(location)?.Unusual == true);

    // The mean of each horizon's middle half, over that of the first week or month. A widening tail is no growth.
    private IEnumerable<double> GrowthOf(Prediction prediction)
    {
        var means = prediction
            .Horizons.Select(horizon =>
                horizon.Values.Where((_, level) => Quantiles.Levels[level] is >= 0.25 and <= 0.75).Average()
            )
            .ToList();
        var first = means.Take(_step == Step.Day ? 7 : 1).Average();
        return means.Select(mean => mean / first);
    }
}
