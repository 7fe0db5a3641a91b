using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Planning;

/// <summary>A season in plain sentences.</summary>
internal sealed class SeasonWords(Language language, Signal signal, Step step)
{
    public static string OfBeds(Language language, SeasonBeds beds, Step step) =>
        Phrases.Joined(
            language.Say(
                $"The most beds needed at one time are {language.Estimate(beds.Most, Whole):beds}, "
                    + $"with a median date {language.During(step, beds.MedianDate):when}."
            ),
            beds is { Capacity: { } capacity, ChanceOverCapacity: { } over }
                ? language.Say($"The chance of passing the capacity of {capacity} is {language.Chance(over):chance}.")
                : null
        );

    public static string Whole(double count) => Text.Readable(Math.Round(count) + 0.0);

    public static string FirstYearWarning(Language language) =>
        language.Say(
            "There is under a year of data. Beyond the first weeks this rests on simulated epidemics, "
                + "and is too unsure to plan by."
        );

    public IEnumerable<string> Of(LocationSeason season, bool isSeason, Course course)
    {
        var isFirstYear = SeasonPaths.IsInFirstYear(course);
        return new[]
        {
            course.Forecast.Stale
                ? language.Say(
                    $"Its data end on {course.Forecast.NewestDatum:date}, so this may miss what has happened since."
                )
                : null,
            course.IsUnusuallyHigh
                ? language.Say(
                    "The newest values are unusually high, so earlier years may be a poor guide to what follows."
                )
                : null,
            isFirstYear ? FirstYearWarning(language) : null,
            OfSpan(season, isSeason),
            season.Total is { } total
                ? language.Say($"Its total is {language.Estimate(total, signal.Amount):total}.")
                : null,
            OfGaps(season),
            OfPeak(season.Peak),
            OfLevel(season.Levels),
            isFirstYear ? null : OfEarlier(season.Earlier),
            season.Beds is { } beds ? OfBeds(language, beds, step) : null,
        }.OfType<string>();
    }

    private string OfSpan(LocationSeason season, bool isSeason)
    {
        var (from, to) = (step.Add(season.Dates[0], -1).AddDays(1), season.Dates[^1]);
        return isSeason
            ? language.Say($"The season runs from {from} to {to}.")
            : language.Say($"These data show no regular season, so this is the stretch from {from} to {to}.");
    }

    private string? OfGaps(LocationSeason season) =>
        season.Reported.Count(value => value is null) is > 0 and var gaps && season.Total is not null
            ? language.Say($"It has no report for {language.Periods(step, gaps):periods}, so the total may be too low.")
            : null;

    private string? OfPeak(Peak peak)
    {
        if (peak is not { Size: { } size, MedianDate: { } date, ChancePassed: { } passed, Dates: { } dates })
        {
            return null;
        }

        var (lower, upper) = size.Interval(90);
        var height = language.Estimate(new(lower, size.Median, upper), signal.Amount);
        return passed > 0.95
            ? language.Say(
                $"The chance that the peak has passed is {language.Chance(passed):chance}. "
                    + $"It was {signal.Amount(size.Median, language):height} {language.During(step, date):when}."
            )
            : Phrases.Joined(
                language.Say(
                    $"The peak is {height}, with a median date {language.During(step, date):when} (90% interval "
                        + $"{DateAt(0.05):first} to {DateAt(0.95):last})."
                ),
                passed >= 0.05
                    ? language.Say($"The chance that it has passed is {language.Chance(passed):chance}.")
                    : null
            );

        DateOnly DateAt(double level)
        {
            var before = 0.0;
            return dates.First(each => (before += each.Chance) >= level).Date;
        }
    }

    private string? OfLevel(IReadOnlyList<TimeAtLevel> levels)
    {
        if (levels.FirstOrDefault(each => each.Level == ActivityLevel.High) is not { Periods: var periods } high)
        {
            return null;
        }

        return Phrases.Joined(
            language.Say(
                $"The chance that the level is high or very high at some time in it is "
                    + $"{language.Chance(high.Chance):chance}."
            ),
            periods.Upper >= 1
                ? language.Say(
                    $"The time at those levels is {language.Periods(step, Math.Round(periods.Median)):periods} "
                        + $"(90% interval {Math.Round(periods.Lower):lower} to {Math.Round(periods.Upper):upper})."
                )
                : null
        );
    }

    private string OfEarlier(IReadOnlyList<EarlierSeason> earlier)
    {
        if (earlier is not [var last, ..])
        {
            return language.Say(
                "No whole earlier year is known, so this rests mostly on how epidemics run in general."
            );
        }

        var largest = earlier.MaxBy(season => season.Mean)!;
        return Phrases.Joined(
            Beside(last, language.Say($"the one to {last.To:end}")),
            largest != last
                ? Beside(largest, language.Say($"the largest of the last {earlier.Count:count}, to {largest.To:end}"))
                : null
        );

        string Beside(EarlierSeason season, string which) =>
            season.Total is { } total
                ? language.Say(
                    $"The chance that the season is larger than {which}, which had "
                        + $"{signal.Amount(total, language):total}, is {language.Chance(season.ChanceAbove):chance}."
                )
                : language.Say(
                    $"The chance that the season is larger than {which}, which had a mean of "
                        + $"{signal.Amount(season.Mean, language):mean}, "
                        + $"is {language.Chance(season.ChanceAbove):chance}."
                );
    }
}
