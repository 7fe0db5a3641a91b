using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Models.Outlooks;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Planning;

/// <summary>The periods that a plan covers.</summary>
/// <param name="IsSeason">False where the signal keeps to no time of year, so that it is only the year ahead.</param>
/// <param name="IsFirstYear">Whether no location has a year of values yet, and no other signal lends a season.</param>
internal sealed record SeasonWindow(DateOnly[] Dates, bool IsSeason, bool IsFirstYear)
{
    private const int FurthestWeeks = 70;
    private const int FurthestMonths = 16;

    /// <summary>
    /// The season under way; or in its last sixth, which is quiet, the next. Without seasons it is the coming year.
    /// In a first year it is the coming four months: beyond one wave, such data say nothing.
    /// </summary>
    /// <param name="since">With <paramref name="to"/>, what the user asked for in its place.</param>
    public static SeasonWindow Of(
        Snapshot snapshot,
        string target,
        ForecastCalendar calendar,
        DateOnly? since,
        DateOnly? to
    )
    {
        var (step, next) = (calendar.Step, calendar.ReferenceDate);
        var perYear = (int)step.Rules().PerYear;
        var year = Seasonality.Of(snapshot, target, step);
        var soon = new[] { step.Add(next, perYear / 6), to ?? DateOnly.MaxValue }.Min();
        var isFirstYear =
            !year.IsSeasonal
            && snapshot
                .Published(target, step)
                .All(each => SeasonPaths.IsInFirstYear(snapshot, target, each.Key, each.Value));
        var periods = isFirstYear ? PeakWindow.PeriodsOfWave(step) : perYear;
        var usual = year.IsSeasonal ? PeakWindow.SeasonOf(soon, year.Season) : new(next, step.Add(next, periods - 1));
        var window = new PeakWindow(
            since ?? usual.From,
            to is { } last ? step.EndOf(last, snapshot.Dataset.WeekEnd) : usual.To
        );
        var furthest = step.Add(next, (step == Step.Week ? FurthestWeeks : FurthestMonths) - 1);
        if (window.To > furthest)
        {
            throw BellwetherException.WrongCall(
                "to",
                $"A season reaches {FurthestWeeks} weeks or {FurthestMonths} months ahead at most: here, "
                    + $"to {furthest.Iso()}."
            );
        }

        return window.From <= window.To && step.Between(window.From, window.To) <= 2 * perYear
            ? new(window.Periods(step, snapshot.Dataset.WeekEnd), year.IsSeasonal, isFirstYear)
            : throw BellwetherException.WrongCall(
                "to",
                $"A season cannot run from {window.From.Iso()} to {window.To.Iso()}: "
                    + $"it must end after it begins, and within two years. `since` sets its first day."
            );
    }
}
