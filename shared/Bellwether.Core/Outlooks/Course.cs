using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>One location's past as it is expected to settle, and the paths that go on from it.</summary>
internal sealed class Course(
    Snapshot snapshot,
    Signal signal,
    Series past,
    LocationForecast forecast,
    IReadOnlyList<PathValues> paths
)
{
    public static string MissedReport { get; } =
        Language.Stored("The newest report is probably missing or incomplete.");

    public Snapshot Snapshot => snapshot;

    /// <summary>The newest value beside what was expected; null if it could not be judged.</summary>
    public Finding? Finding { get; init; }

    /// <summary>The past without its newest value's jump; null unless it has just jumped.</summary>
    public Series? BeforeJump { get; init; }

    /// <summary>For each period that may still change, its value in each path.</summary>
    public IReadOnlyDictionary<DateOnly, double[]> Open { get; init; } = new Dictionary<DateOnly, double[]>();

    /// <summary>The most that a value, or a sum of them, can be.</summary>
    public double Ceiling { get; init; } = double.MaxValue;

    /// <summary>How its errors go together with other locations'.</summary>
    public Dependence Dependence { get; init; } = Dependence.Usual(past.Step);

    /// <summary>The places whose paths its own are the sum of; none if they are its own.</summary>
    public IReadOnlyList<string> Parts { get; init; } = [];

    public string Location => forecast.Location;

    public bool IsUnusuallyHigh => Finding is { Unusual: true } or { Surprise: Surprise.Jump };

    public bool IsReportMissed => Finding?.Surprise == Surprise.MissedReport && Finding.Date == forecast.NewestDatum;

    public Signal Signal => signal;

    public Step Step => past.Step;

    public Series Past => past;

    public LocationForecast Forecast => forecast;

    /// <summary>Successive periods, from horizon −1; by day, from horizon 1.</summary>
    public IReadOnlyList<PathValues> Paths => paths;

    /// <summary>Those after the reported past.</summary>
    public IEnumerable<PathValues> Ahead => paths.Where(period => period.Horizon >= 0);

    public int Count => paths[0].Values.Length;

    /// <summary>It keeps logarithms finite: 1 for counts, and a small share of the values for rates.</summary>
    public double Offset { get; } = signal.IsAdditive ? 1 : Math.Max(1e-12, 0.02 * Sample.Mean(past.Values).Or(0));

    /// <summary>
    /// One path's value. Between the newest datum and the paths' start it lies on a line; before that it is the past's.
    /// </summary>
    public double ValueOn(DateOnly date, int path)
    {
        var index = Step.Between(paths[0].TargetEndDate, date);
        if (index >= 0)
        {
            return paths[index].Values[path];
        }

        var newest = forecast.NewestDatum;
        return date <= newest
            ? Open.TryGetValue(date, out var draws)
                ? draws[path]
                : past[date]
            : double.Lerp(
                ValueOn(newest, path),
                paths[0].Values[path],
                date.DaysSince(newest) / (double)paths[0].TargetEndDate.DaysSince(newest)
            );
    }

    public double MedianOn(DateOnly date) =>
        IsSettled(date) ? past[date] : Sample.Median(EachPath(path => ValueOn(date, path)));

    /// <summary>Whether a period has the same value in every path.</summary>
    public bool IsSettled(DateOnly date) =>
        date < paths[0].TargetEndDate && date <= forecast.NewestDatum && !Open.ContainsKey(date);

    public IEnumerable<T> EachPath<T>(Func<int, T> measure) => Enumerable.Range(0, Count).Select(measure);

    public double ChanceThat(Func<int, bool> holds) => ShareOf(EachPath(holds).Count(does => does));

    public double ShareOf(int paths) => Math.Round(paths / (double)Count, 4);

    /// <summary>The forecast's whole weeks, each as its periods. None by month.</summary>
    public IEnumerable<PathValues[]> WeeksAhead()
    {
        var length = Step.Week.Rules().UsualDays / Step.Rules().UsualDays;
        return length == 0 ? [] : Ahead.Chunk(length).Where(week => week.Length == length);
    }
}
