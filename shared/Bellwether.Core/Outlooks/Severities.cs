using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Outlooks;

/// <summary>Turns paths of cases into the deaths or admissions to come, and those into beds.</summary>
internal sealed class Severities
{
    // Of the mean delay's logarithm: where a study or the user gives it, and where nothing does.
    private const double DoubtIfKnown = 0.25;
    private const double DoubtIfNot = 0.6;

    // Round figures within the range of the epidemic diseases, for one whose own are not known.
    private const double UsualDaysToDeath = 12;
    private const double UsualDaysToAdmission = 5;

    private static readonly SnapshotCache<(Step, Role, double? Days), OutcomeShare> Shares = new();

    private readonly Course _course;
    private readonly Random _random;
    private readonly IReadOnlyList<OutcomeDraw>? _draws;
    private readonly DateOnly _start;
    private readonly bool _isAssumed;

    private Severities(Course course, Role role, Signal? outcome, double? assumed)
    {
        var (snapshot, step) = (course.Snapshot, course.Step);
        var known = snapshot.Profile.Knowledge.CourseFor(course.Signal);
        var days = role == Role.Deaths ? known?.DaysToDeath : known?.DaysToAdmission;
        var usual = role == Role.Deaths ? UsualDaysToDeath : UsualDaysToAdmission;
        var shares = Shares.Get(snapshot, (step, role, days), () =>
            new OutcomeShare(step, days ?? usual, days is null ? DoubtIfNot : DoubtIfKnown)
        );
        (_course, _isAssumed) = (course, outcome is null);
        _random = Randomness.For(0, $"{role.Name()} of {course.Forecast.Location}");
        var periodsUsed = OutcomeShare.DaysUsed / step.Rules().UsualDays;
        _start = step.Add(course.Forecast.NewestDatum, 1 - periodsUsed - shares.Reach);
        _draws = outcome is null
            ? shares.Assuming(assumed!.Value, course.Count, _random)
            : Estimated(shares, outcome, periodsUsed);
    }

    private bool IsImpossible => Sample.Median(_draws!.Select(draw => draw.Share)) > 1.2;

    /// <summary>
    /// Null unless the course is of cases, and the data or the user's profile say something of that outcome.
    /// </summary>
    public static Severities? Of(Course course, Role role)
    {
        if (course.Signal is not { Role: Role.Cases, Measure: Measure.Count } cases || course.Step == Step.Month)
        {
            return null;
        }

        var own = course.Snapshot.Dataset.Knowledge?.CourseFor(cases);
        var assumed = role == Role.Deaths ? own?.GivenDiedShare() : own?.GivenAdmittedShare();
        var outcome = OutcomeOf(course, role);
        return outcome is null && assumed is null ? null : new(course, role, outcome, assumed);
    }

    public Severity Outlook()
    {
        if (_draws is null || IsImpossible)
        {
            return new()
            {
                Reason = _draws is null
                    ? $"It takes {OutcomeShare.FewestDue} cases whose outcome is due."
                    : "They outnumber the cases, so they cannot be a share of them.",
            };
        }

        var (step, paths) = (_course.Step, _course.EachPath(OutcomesOf).ToList());
        var last = _course.Paths[^1].TargetEndDate;
        return new(
            Estimate.Of(_draws.Select(draw => Math.Min(1, draw.Share))),
            _isAssumed,
            Math.Round(Sample.Median(_draws.Select(draw => draw.DelayDays)), 1),
            SumOver(step.Add(_course.Forecast.NewestDatum, 1), last),
            [.. _course.WeeksAhead().Select(week => SumOver(week[0].TargetEndDate, week[^1].TargetEndDate))]
        );

        DatedEstimate SumOver(DateOnly first, DateOnly end)
        {
            var (from, to) = (step.Between(_start, first), step.Between(_start, end) + 1);
            return new(
                end,
                Estimate.Of(paths.Select(path => Math.Min(_course.Ceiling, Counted(path[from..to].Sum()))))
            );
        }
    }

    /// <summary>The share of cases that have the outcome, in each path; null if there is none.</summary>
    public double[]? SharesByPath() =>
        _draws is null || IsImpossible ? null : [.. _draws.Select(draw => Math.Min(1, draw.Share))];

    /// <summary>The outcomes of any period and path; null if there is no share.</summary>
    public Func<DateOnly, int, double>? Paths()
    {
        if (_draws is null || IsImpossible)
        {
            return null;
        }

        var paths = _course.EachPath(path => Array.ConvertAll(OutcomesOf(path), Counted)).ToList();
        return (date, path) => paths[path].ElementAtOrDefault(_course.Step.Between(_start, date));
    }

    // Only the one signal of the disease's cases is paired with its outcomes: others may be subsets, or other diseases.
    private static Signal? OutcomeOf(Course course, Role role)
    {
        var (snapshot, cases) = (course.Snapshot, course.Signal);
        var alike = snapshot
            .Catalog.WithoutTotals.Where(each => each.Measure == Measure.Count && each.Disease == cases.Disease)
            .ToList();
        return alike.Count(each => each.Role == Role.Cases) > 1
            ? null
            : alike
                .Where(each =>
                    each.Role == role && snapshot.Observe(each.Name, course.Step).ContainsKey(course.Forecast.Location)
                )
                .MinBy(each => each.Name.Length);
    }

    private double Counted(double mean) => mean is > 0 and < 1e6 ? Poisson.Sample(_random, mean) : mean;

    private IReadOnlyList<OutcomeDraw>? Estimated(OutcomeShare shares, Signal outcome, int periodsUsed)
    {
        var (snapshot, step, location) = (_course.Snapshot, _course.Step, _course.Forecast.Location);
        var dates = DatesTo(_course.Forecast.NewestDatum);
        var known = snapshot.KnownSharesOf(outcome.Name, step, location);
        var (cleaned, reported) = (
            snapshot.Clean(outcome.Name, step)[location].Series,
            snapshot.Reviewed(outcome.Name, step)[location]
        );
        var outcomes = dates.Select(
            (date, index) =>
                index < dates.Count - periodsUsed || double.IsNaN(_course.Past[date]) ? double.NaN
                : known(date) == KnownShare.All ? cleaned[date]
                : known(date).IsTelling || outcome.IsDatedByOnset ? reported[date]
                : double.NaN
        );
        return shares.Estimate(
            [.. dates.Select(date => _course.Past[date].Or(0))],
            [.. outcomes],
            outcome.IsDatedByOnset ? null : [.. dates.Select(date => known(date).Share)],
            _course.Count,
            _random
        );
    }

    private List<DateOnly> DatesTo(DateOnly last) =>
        [
            .. Enumerable
                .Range(0, _course.Step.Between(_start, last) + 1)
                .Select(period => _course.Step.Add(_start, period)),
        ];

    // Their expected number in each period from the start.
    private double[] OutcomesOf(int path)
    {
        var (draw, dates) = (_draws![path], DatesTo(_course.Paths[^1].TargetEndDate));
        var outcomes = new double[dates.Count];
        for (var period = 0; period < dates.Count; period++)
        {
            var ending = Math.Min(1, draw.Share) * _course.ValueOn(dates[period], path).Or(0);
            for (var later = 0; ending > 0 && later < draw.Weights.Length && period + later < outcomes.Length; later++)
            {
                outcomes[period + later] += ending * draw.Weights[later];
            }
        }

        return outcomes;
    }
}
