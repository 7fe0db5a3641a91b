using System.Numerics.Tensors;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Panels;
using MathNet.Numerics.Distributions;

namespace Bellwether.Models.Seasonal;

/// <summary>Carries a panel's shared course and its locations' deviations on, and adds them up.</summary>
internal sealed class SeasonalPaths
{
    // Errors have heavier tails than the normal: Student's t, scaled to a variance of 1.
    private const double Freedom = 6;

    // A series' recent errors set its spread. Each counts for this share of the next, and the fit for so many.
    private const double Fading = 0.95;
    private const double ErrorsInFit = 4;

    private static readonly double[] Scores =
    [
        .. Quantiles.Levels.Select(level => StudentT.InvCDF(0, Math.Sqrt(1 - 2 / Freedom), Freedom, level)),
    ];

    private readonly Panel _panel;
    private readonly LinearPredictor _ofCourse;
    private readonly LinearPredictor _ofDeviation;
    private readonly Lazy<LinearPredictor> _ofSum;
    private readonly double[] _course;
    private readonly double _courseSpread;

    /// <param name="periods">How far it must reach past the panel's end.</param>
    /// <param name="withSeason">False to forecast as if no year were like another.</param>
    public SeasonalPaths(SeasonalDesign design, Panel panel, int periods, bool withSeason = true)
    {
        var (step, length) = (panel.Layout.Step, panel.Length + periods);
        var repeats = withSeason && panel.HasLastYear;
        _panel = panel;
        var ofCourse = design.Course.AtLags(step, length, repeats);
        var ofDeviation = design.Deviation.AtLags(step, length, repeats);
        _ofCourse = new(ofCourse);
        _ofDeviation = new(ofDeviation);

        // A location seen alone is the sum of the two, and shows the shared year in its own past.
        _ofSum = new(() => panel.HasSeveral ? new([.. ofCourse.Zip(ofDeviation, (a, b) => a + b)]) : _ofCourse);
        _course = _ofCourse.Completed(panel.Shared.Logs, length);
        _courseSpread = SpreadOf(_ofCourse, panel.Shared.Logs);
    }

    /// <summary>The quantiles of each period after a location's newest.</summary>
    public List<Quantiles> Forecast(string location, DateOnly newest, int periods)
    {
        var (series, index) = (_panel.LogsOf(location)!, _panel.IndexOf(newest));
        var shared = _ofCourse.VariancesAfter(index + 1, periods);
        var own = _ofDeviation.VariancesAfter(index + 1 - series.First, periods);
        var ownSpread = _panel.HasSeveral ? SpreadOf(_ofDeviation, _panel.Shared.DeviationOf(series)) : 0;
        var valueOf = FromLogsOf(series);
        return
        [
            .. from each in Logs(series, index, periods, withOthers: true).Index()
            let deviation = double.Hypot(
                _courseSpread * Math.Sqrt(shared[each.Index]),
                ownSpread * Math.Sqrt(own[each.Index])
            )
            select new Quantiles(Scores.Select(score => valueOf(each.Item + score * deviation))),
        ];
    }

    /// <param name="withOthers">False to forecast as if it were the only location.</param>
    public double[] Medians(string location, DateOnly newest, int periods, bool withOthers)
    {
        var (series, index) = (_panel.LogsOf(location)!, _panel.IndexOf(newest));
        return [.. Logs(series, index, periods, withOthers).Select(FromLogsOf(series))];
    }

    /// <summary>A location's newest value, as the panel holds it.</summary>
    public double ValueOn(string location, DateOnly newest) => _panel.LogsOf(location)!.Values[_panel.IndexOf(newest)];

    // One wild error, as after a run of zeros, must not carry an interval beyond all that was ever seen.
    private static Func<double, double> FromLogsOf(LogSeries series)
    {
        const double MostAboveHighest = 5;
        var whole = series.Window(series.Logs.Length - 1, series.Logs.Length);
        var ceiling = TensorPrimitives.Max(whole) + MostAboveHighest;
        return log => Math.Max(0, Math.Exp(Math.Min(log, ceiling)) - series.Offset);
    }

    // A normal error's standard deviation is √(π/2) times its mean size.
    private static double SpreadOf(LinearPredictor predictor, double[] series)
    {
        var (sum, weight) = (0.0, 0.0);
        foreach (var (error, variance) in predictor.Errors(series))
        {
            sum = Fading * sum + Math.Abs(error) * Math.Sqrt(Math.PI / 2 / variance);
            weight = Fading * weight + 1;
        }

        return (sum + ErrorsInFit) / (weight + ErrorsInFit);
    }

    private IEnumerable<double> Logs(LogSeries series, int index, int periods, bool withOthers)
    {
        var known = index + 1 - series.First;
        var isSplit = withOthers && _panel.HasSeveral;
        var own = isSplit
            ? _ofDeviation.Completed(_panel.Shared.DeviationOf(series).AsSpan(0, known), known + periods)
            : _ofSum.Value.Completed(Alone(), known + periods);
        var shared = isSplit ? _course : new double[_course.Length];
        return Enumerable
            .Range(1, periods)
            .Select(ahead =>
                series.Logs[index] + (shared[index + ahead] - shared[index]) + (own[known - 1 + ahead] - own[known - 1])
            );

        double[] Alone() => SharedCourse.Centred(series.Logs[series.First..(index + 1)]);
    }
}
