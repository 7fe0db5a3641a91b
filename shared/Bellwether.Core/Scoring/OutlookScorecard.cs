using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Scoring;

internal enum ScoredPart
{
    Trend,
    Level,
    Peak,
}

/// <summary>Of the events given about this chance, the share that happened.</summary>
internal sealed record CalibrationBin(double Said, double Happened, int Tasks);

/// <summary>How one part of a model's outlooks has fared, beside a naive rule. Lower is better.</summary>
/// <param name="Score">For the trend a Brier score, for the level a ranked probability score, for the peak the error of
/// its size's logarithm.</param>
/// <param name="NaiveScore">The same for: it goes on as it last moved; the level stays; the peak is the highest value
/// so far.</param>
/// <param name="Calibration">Of the chance of growth, of being above each threshold, or of the peak having
/// passed.</param>
internal sealed record OutlookScore(
    string Model,
    ScoredPart Part,
    int Tasks,
    double Score,
    double NaiveScore,
    IReadOnlyList<CalibrationBin> Calibration
);

/// <summary>Scores one model's outlooks against the values published in a snapshot. Totals are left out.</summary>
internal sealed class OutlookScorecard(Snapshot truth, string target, Step step)
{
    private const int Bins = 5;

    private readonly List<Scored> _tasks = [];
    private readonly IReadOnlyDictionary<string, Series> _published = truth.Published(target, step);

    public void Add(Run run)
    {
        var totals = run.Forecasts.Count > 1 ? truth.Places.TotalsAmong(_published.Keys) : [];
        foreach (var forecast in run.Forecasts.Where(each => !totals.Contains(each.Location)))
        {
            if (forecast.Outlook is { } outlook && _published.GetValueOrDefault(forecast.Location) is { } series)
            {
                _tasks.AddRange(TrendOf(outlook.Trend, series, forecast.NewestDatum, run.Header.ReferenceDate));
                _tasks.AddRange(LevelsOf(outlook.Level, series));
                _tasks.AddRange(PeakOf(outlook.Peak, series, forecast.NewestDatum));
            }
        }
    }

    public IEnumerable<OutlookScore> ScoresOf(string model) =>
        from task in _tasks
        group task by task.Part into part
        orderby part.Key
        let bins = part.SelectMany(task => task.Events)
            .GroupBy(each => Math.Min(Bins - 1, (int)(Bins * each.Said)))
            .OrderBy(bin => bin.Key)
        select new OutlookScore(
            model,
            part.Key,
            part.Count(),
            part.Average(task => task.Score),
            part.Average(task => task.Naive),
            [
                .. bins.Select(bin => new CalibrationBin(
                    bin.Average(each => each.Said),
                    bin.Average(each => each.Happened ? 1.0 : 0),
                    bin.Count()
                )),
            ]
        );

    private static double Brier(double chance, bool happened) => Math.Pow(chance - (happened ? 1 : 0), 2);

    // The ranked probability score is the sum of the Brier scores of being above each threshold.
    private static IEnumerable<Scored> LevelsOf(LevelOutlook level, Series series) =>
        from horizon in level.Horizons ?? []
        let value = series[horizon.TargetEndDate]
        where !double.IsNaN(value)
        let events = horizon
            .Thresholds.Select((cut, i) => (Said: horizon.Chances.Skip(i + 1).Sum(), Happened: value > cut))
            .ToList()
        select new Scored(
            ScoredPart.Level,
            events.Sum(each => Brier(each.Said, each.Happened)),
            Math.Abs(Thresholds.LevelOf(value, horizon.Thresholds) - level.Now!.Value),
            events
        );

    private static IEnumerable<Scored> PeakOf(Peak peak, Series series, DateOnly newest)
    {
        var window = series.Known.Where(point => point.Date >= peak.From && point.Date <= peak.To).ToList();
        if (
            peak is not { Size: { } size, ChancePassed: { } passed }
            || !(series.Newest >= peak.To)
            || window.DefaultIfEmpty().MaxBy(point => point.Value) is not { Value: > 0 } top
        )
        {
            yield break;
        }

        var soFar = window.Where(point => point.Date <= newest).Select(point => point.Value).Append(0).Max();
        yield return new(ScoredPart.Peak, MissOf(size.Median), MissOf(soFar), [(passed, top.Date <= newest)]);

        double MissOf(double value) => Math.Abs(Math.Log((value + 0.01 * top.Value) / (1.01 * top.Value)));
    }

    private IEnumerable<Scored> TrendOf(Trend trend, Series series, DateOnly newest, DateOnly referenceDate)
    {
        var (before, after) = Trends.ComparedBy(step, referenceDate);
        var change = after.Sum(date => series[date]) - before.Sum(date => series[date]);
        var lastMove = Enumerable
            .Range(0, before.Count)
            .Sum(back => series.After(newest, -back) - series.After(newest, -back - before.Count));
        if (trend.ChanceOfGrowth is { } chance && double.IsFinite(change + lastMove) && change != 0)
        {
            yield return new(
                ScoredPart.Trend,
                Brier(chance, change > 0),
                Brier((Math.Sign(lastMove) + 1) / 2.0, change > 0),
                [(chance, change > 0)]
            );
        }
    }

    private sealed record Scored(
        ScoredPart Part,
        double Score,
        double Naive,
        List<(double Said, bool Happened)> Events
    );
}
