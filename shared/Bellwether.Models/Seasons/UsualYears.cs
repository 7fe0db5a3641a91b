using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Seasons;

/// <summary>
/// Carries paths back toward each location's usual year. How long a departure from it lasts, and what new ones come,
/// are learnt from all locations at the same time of earlier years. It needs no sharp wave.
/// </summary>
internal sealed class UsualYears
{
    private const int MostLocations = 60;

    // Each earlier year also stands for ones that began so much earlier or later.
    private const int DaysOfShift = 56;

    private const double Penalty = 0.3;

    private static readonly int[] PartsOfYear = [12, 4, 1];

    private static readonly SnapshotCache<(string Signal, Step, DateOnly End, int Onward), UsualYears> Cache = new();

    private readonly Step _step;
    private readonly DateOnly _end;
    private readonly int _onward;
    private readonly AnalogueRegression? _regression;

    private UsualYears(Snapshot snapshot, Signal signal, Step step, DateOnly end, int onward)
    {
        (_step, _end, _onward) = (step, end, onward);
        var panel = Panel.Of(snapshot, signal.Name, step, corrected: false);
        var locations = (panel.Locations.Count <= MostLocations ? panel.Locations : panel.SpreadOfParts(MostLocations))
            .Select(location =>
                (
                    Code: location,
                    Departures: new UsualYear(
                        snapshot.WithoutBreaks(signal.Name, location, panel.Values[location]),
                        signal.IsAdditive
                    ).Departures()
                )
            )
            .ToList();
        var reach = DaysOfShift / step.Rules().UsualDays;
        var years = Enumerable
            .Range(1, UsualYear.MostYears)
            .Select(back =>
                (
                    from shift in Enumerable.Range(-reach, 2 * reach + 1)
                    let then = step.Add(step.YearsBefore(end, back), shift)
                    from location in locations
                    where double.IsFinite(location.Departures[then] + location.Departures.After(then, (onward + 1) / 2))
                    select AnalogueOf(location.Code, location.Departures, then)
                ).ToList()
            )
            .Where(analogues => analogues.Count > 0)
            .ToList();
        Years = years.Count;
        _regression = Years < 2 ? null : new([.. years.SelectMany(analogues => analogues)], Penalty);
    }

    /// <summary>How many earlier years there are to learn from.</summary>
    public int Years { get; }

    /// <param name="periods">How many more the paths need.</param>
    public static UsualYears Of(Course course, int periods)
    {
        var end = course.Paths[^1].TargetEndDate;
        return Cache.Get(course.Snapshot, (course.Signal.Name, course.Step, end, periods), () =>
            new UsualYears(course.Snapshot, course.Signal, course.Step, end, periods)
        );
    }

    /// <summary>Null with too few years, or where the location lacks some time of year.</summary>
    public Continuation? ContinuationOf(Course course, Random random)
    {
        if (_regression is null)
        {
            return null;
        }

        var year = new UsualYear(
            course.Snapshot.WithoutBreaks(course.Signal.Name, course.Location, course.Past),
            course.Signal.IsAdditive
        );
        double[] usual = [.. Enumerable.Range(0, _onward + 1).Select(later => year.On(_step.Add(_end, later)))];
        if (!Array.TrueForAll(usual, double.IsFinite))
        {
            return null;
        }

        var departures = Enumerable
            .Range(0, (int)_step.Rules().PerYear)
            .Select(back => _step.Add(_end, -back))
            .Select(date => year.LogOf(course.MedianOn(date)) - year.On(date))
            .ToArray();
        var ofMedian = StateOf(departures);
        return path =>
        {
            var now = year.LogOf(course.ValueOn(_end, path)) - usual[0];
            var state = _regression.Read([now, .. ofMedian[1..]]);
            var expected = _regression.UsualChanges(state);
            TensorPrimitives.Add(expected, usual.AsSpan(1), expected);
            TensorPrimitives.Exp(expected, expected);
            return (shared, values) =>
                TensorPrimitives.MultiplyAdd(
                    expected,
                    _regression.DrawDeparture(course.Location, state, shared, random),
                    -year.Offset,
                    values
                );
        };
    }

    // The departure at the end, and its mean over the last month, quarter and year. The newest is first.
    private static double[] StateOf(double[] departures) =>
        [
            departures[0],
            .. PartsOfYear.Select(parts => Sample.Mean(departures.AsSpan(0, departures.Length / parts)).Or(0)),
        ];

    private Analogue AnalogueOf(string location, Series departures, DateOnly then) =>
        new(
            location,
            StateOf([.. Enumerable.Range(0, (int)_step.Rules().PerYear).Select(back => departures.After(then, -back))]),
            [.. Enumerable.Range(1, _onward).Select(later => departures.After(then, later))]
        );
}
