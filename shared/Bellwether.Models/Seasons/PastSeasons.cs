using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seasons;

/// <summary>
/// Carries paths on to a season's end as past seasons went on from the same time of year. Related signals of the
/// disease lend the seasons that the target lacks.
/// </summary>
internal sealed class PastSeasons
{
    // Reporting changes, and so does a disease's timing. The Moving Epidemic Method stops at ten too.
    private const int MostYears = 10;

    // With n seasons, each also stands for ones that run up to this/√n earlier or later. With many, the calendar's own
    // marks, such as a dip after a holiday, are worth keeping sharp.
    private const double DaysOfShift = 35;

    // A season is followed only if its record goes on so long.
    private const int DaysKnown = 56;

    // The regression's penalty is the first, and the second shared among the seasons of all locations.
    private const double LeastPenalty = 0.1;
    private const double PenaltyOfOneSeason = 3;

    private static readonly SnapshotCache<(string Signal, Step, Stretch), PastSeasons> Cache = new();

    private readonly WaveHeights _own;
    private readonly Step _step;
    private readonly Stretch _stretch;
    private readonly AnalogueRegression? _regression;

    private PastSeasons(Snapshot snapshot, Signal target, Step step, Stretch stretch)
    {
        (_own, _step, _stretch) = (WaveHeights.Of(snapshot, target, step), step, stretch);
        List<WaveHeights> ownFirst =
        [
            .. LendersTo(target, snapshot, step).Select(lender => WaveHeights.Of(snapshot, lender, step)).Prepend(_own),
        ];
        var seasons = Enumerable
            .Range(1, MostYears)
            .Select(years => SeasonAt(step.YearsBefore(stretch.End, years), ownFirst))
            .OfType<PastSeason>()
            .ToList();
        Years = _own.Swing > 0 ? seasons.Count : 0;
        if (Years == 0)
        {
            return;
        }

        var reach = PeriodsIn(DaysOfShift / Math.Sqrt(Years));
        var analogues =
            from season in seasons
            from shift in Enumerable.Range(-reach, 2 * reach + 1)
            from analogue in AnaloguesAt(season.Waves, step.Add(season.Then, shift))
            select analogue;
        _regression = new([.. analogues], LeastPenalty + PenaltyOfOneSeason / seasons.Sum(season => season.Locations));
    }

    /// <summary>How many different seasons there are to follow.</summary>
    public int Years { get; }

    /// <param name="periods">How many more the paths need.</param>
    public static PastSeasons Of(Course course, int periods)
    {
        var end = course.Paths[^1].TargetEndDate;
        var stretch = new Stretch(end, Math.Max(0, course.Step.Between(course.Forecast.NewestDatum, end)), periods);
        return Cache.Get(course.Snapshot, (course.Signal.Name, course.Step, stretch), () =>
            new PastSeasons(course.Snapshot, course.Signal, course.Step, stretch)
        );
    }

    /// <summary>
    /// Null with no season to follow, or where the location has no earlier year's wave to measure this one by.
    /// </summary>
    public Continuation? ContinuationOf(Course course, Random random)
    {
        var past = course.Snapshot.WithoutBreaks(course.Signal.Name, course.Forecast.Location, course.Past);
        var hasYear = past.Until(_step.YearsBefore(_stretch.End, 1)).Newest is not null;
        if (_regression is null || !hasYear || WaveScale.Of(past, course.Signal.IsAdditive) is not { } scale)
        {
            return null;
        }

        var sharedGrowth = _own.SharedGrowthTo(course.Forecast.NewestDatum);
        return path =>
        {
            var last = course.ValueOn(_stretch.End, path);
            var state = _regression.Read(
                _own.StateOf(back => scale.HeightOf(ValueBefore(back, path)), _stretch.Ahead, sharedGrowth)
            );
            var usual = _regression.UsualChanges(state);
            TensorPrimitives.Exp(usual, usual);
            TensorPrimitives.Multiply(usual, scale.AboveFloor(last), usual);

            // No height is under the floor, so a path that ends there keeps its distance below it.
            var floor = Math.Min(scale.Floor, last) - scale.Offset;
            return (shared, values) =>
            {
                TensorPrimitives.MultiplyAdd(
                    usual,
                    _regression.DrawDeparture(course.Forecast.Location, state, shared, random),
                    floor,
                    values
                );
            };
        };

        double ValueBefore(int periods, int path)
        {
            var date = _step.Add(_stretch.End, -periods);
            var isReported = date < course.Paths[0].TargetEndDate && date <= course.Forecast.NewestDatum;
            return isReported ? past[date] : course.ValueOn(date, path);
        }
    }

    private static IEnumerable<Signal> LendersTo(Signal target, Snapshot snapshot, Step step) =>
        snapshot.Catalog.WithoutTotals.Where(signal =>
            signal.Name != target.Name
            && signal.IsOutcome
            && target.Disease is not null
            && (signal.Disease ?? snapshot.Profile.Knowledge.PoolMemberOf(signal.Name)?.Disease) == target.Disease
            && snapshot.StepsOf(signal.Name).Contains(step)
        );

    // A season counts once, however many signals recorded it.
    private PastSeason? SeasonAt(DateOnly then, IEnumerable<WaveHeights> signals) =>
        signals
            .Where(waves => waves.Swing > 0)
            .Select(waves => new PastSeason(
                waves,
                then,
                waves.Locations.Count(wave => CanBeFollowed(wave.Heights, then))
            ))
            .FirstOrDefault(season => season.Locations > 0);

    // A lender's waves are stretched to move as much as the target's.
    private IEnumerable<Analogue> AnaloguesAt(WaveHeights waves, DateOnly then)
    {
        var gain = _own.Swing / waves.Swing;
        var sharedGrowth = gain * waves.SharedGrowthTo(_step.Add(then, -_stretch.Ahead));
        return from wave in waves.Locations
            let heights = wave.Heights
            where CanBeFollowed(heights, then)
            let state = waves.StateOf(back => gain * heights.After(then, -back), _stretch.Ahead, sharedGrowth)
            let changes = Enumerable
                .Range(1, _stretch.Onward)
                .Select(later => heights.After(then, later) - heights[then])
            select new Analogue(wave.Location, state, [.. changes.Select(change => gain * change)]);
    }

    private bool CanBeFollowed(Series heights, DateOnly then) =>
        double.IsFinite(heights[then])
        && double.IsFinite(heights.After(then, Math.Min(_stretch.Onward, PeriodsIn(DaysKnown))));

    private int PeriodsIn(double days) => (int)Math.Round(days / _step.Rules().UsualDays);

    /// <param name="Then">Its date at the time of year at which the paths end.</param>
    /// <param name="Locations">How many can be followed from then.</param>
    private sealed record PastSeason(WaveHeights Waves, DateOnly Then, int Locations);

    /// <param name="End">The last period that the paths reach.</param>
    /// <param name="Ahead">The periods from the newest report to that one.</param>
    /// <param name="Onward">The periods that are wanted after it.</param>
    private sealed record Stretch(DateOnly End, int Ahead, int Onward);
}
