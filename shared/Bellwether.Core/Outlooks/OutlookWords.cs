using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;

namespace Bellwether.Core.Outlooks;

/// <summary>An outlook in plain sentences, which claim no more than its figures.</summary>
internal static class OutlookWords
{
    public static string InWords<T>(this T label)
        where T : struct, Enum => label.Name().Replace('-', ' ');

    /// <summary>Two hundred paths cannot tell a certainty from 199 in 200.</summary>
    public static string Chance(double chance) =>
        chance < 0.01 ? "under 1%"
        : chance > 0.99 ? "over 99%"
        : Text.Percent(Math.Round(chance, 2));

    /// <summary>What is unusual comes first.</summary>
    public static IEnumerable<string> Of(Course course, Outlook outlook) =>
        new[]
        {
            course.Finding?.Sentence(),
            outlook.LastWeeks is { Before.Upper: > 0 } or { Last.Lower: > 0 } or { Reported: > 0 }
                ? $"{outlook.LastWeeks.Of(course.Signal)}."
                : null,
            course.Step == Step.Day
                ? null
                : OutbreakWords.OfLateReports(course.Forecast.NewestNowcast(), course.Signal, course.Step),
            OutbreakWords.OfEnd(outlook.End, course.Step),
            OutbreakWords.OfReproduction(
                outlook.ObservedReproduction,
                course.Snapshot.Profile.Knowledge.GenerationOf(course.Signal)
            ),
            OfTrend(course.Step, outlook.Trend),
            OfReproduction(outlook.Trend),
            OfLevel(course, outlook.Level),
            OfPeak(course, outlook.Peak),
            OutbreakWords.OfSeverity(outlook.Deaths, "die", "deaths"),
            OutbreakWords.OfSeverity(outlook.Admissions, "are admitted", "admissions"),
            OfBeds(course, outlook.Beds),
        }.OfType<string>();

    public static string NameOf(ThresholdMethod method) =>
        method switch
        {
            ThresholdMethod.Table => "your table of thresholds",
            ThresholdMethod.Publisher => "the published thresholds",
            ThresholdMethod.MovingEpidemic => "the Moving Epidemic Method",
            _ => "the same time in earlier years",
        };

    private static string OfTrend(Step step, Trend trend)
    {
        if (trend is not { Label: { } label, ChanceOfGrowth: { } chance, From: { } from, To: { } to })
        {
            return $"No trend is given. {trend.Reason}";
        }

        var opening =
            label == TrendLabel.NotChanging ? "No clear trend is forecast" : $"The forecast trend is {label.InWords()}";
        if (trend.IsFromBeforeJump == true)
        {
            var lead = label == TrendLabel.NotChanging ? "The" : $"{opening}: the";
            return $"It may be an outbreak or a one-off. {lead} chance that {Period(to)} is above the level before "
                + $"the jump is {Chance(chance)}.";
        }

        var (turns, again) = label > TrendLabel.NotChanging ? ("highest", "falls") : ("lowest", "rises");
        var pace = trend switch
        {
            { TurnsAfter: { } turn } => $" The median is {turns} in {Period(turn)}, and then {again}.",
            { DoublingDays: { } days } => $" If that pace held, it would double in {Days(days)}.",
            { HalvingDays: { } days } => $" If that pace held, it would halve in {Days(days)}.",
            _ => "",
        };
        return $"{opening} from {Period(from)} to {Period(to)}: the chance of growth is {Chance(chance)}.{pace}";

        // By day, a trend compares weeks.
        string Period(DateOnly end) => (step == Step.Day ? Step.Week : step).Rules().NameOf(end);

        static string Days(double days) => Text.Count((int)Math.Clamp(Math.Round(days), 1, int.MaxValue), "day");
    }

    private static string? OfReproduction(Trend trend) =>
        trend is { Reproduction: { } r, Generation: { } generation }
            ? $"That forecast implies an R of {Text.Readable(r.Median)} (90% interval {Text.Readable(r.Lower)} "
                + $"to {Text.Readable(r.Upper)}), "
                + $"if the generation interval is {Text.Readable(generation.MeanDays)} days."
            : null;

    private static string? OfLevel(Course course, LevelOutlook level)
    {
        if (level is not { Now: { } now, Method: { } method, Horizons: [.., var last] })
        {
            return null;
        }

        var next = now < ActivityLevel.High ? ActivityLevel.High : ActivityLevel.VeryHigh;
        var reaching =
            $" The chance of reaching {next.InWords()} by {last.TargetEndDate.Iso()} is "
            + $"{Chance(last.Passing[(int)next - 1])}.";
        return $"The level {course.Step.Rules().During(course.Forecast.NewestDatum)} is {now.InWords()}, "
            + $"by {NameOf(method)}.{(now == ActivityLevel.VeryHigh ? "" : reaching)}";
    }

    private static string? OfPeak(Course course, Peak peak)
    {
        if (peak is not { ChancePassed: { } passed, Size: { } size, MedianDate: { } date, From: { } from, To: { } to })
        {
            return null;
        }

        var (lower, upper) = size.Interval(90);
        var toCome =
            $" Its median date is {course.Step.Rules().During(date)}, and its size "
            + $"{course.Signal.Amount(size.Median)} ({Interval(course, lower, upper)}).";
        return $"The chance that the peak has passed is {Chance(passed)}, counting from {from.Iso()} to {to.Iso()}."
            + (passed < 0.5 ? toCome : "");
    }

    private static string? OfBeds(Course course, Beds? beds)
    {
        if (beds is not { StayDays: { } stay, Horizons: [_, ..] horizons })
        {
            return null;
        }

        var (_, date, most) = horizons.MaxBy(horizon => horizon.Occupied.Median)!;
        var capacity = beds is { Capacity: { } limit, ChanceOverCapacity: { } over }
            ? $" The chance of passing the capacity of {course.Signal.Amount(limit)} at any "
                + $"time until then is {Chance(over)}."
            : "";
        return $"With a mean stay of {Text.Readable(stay)} days, the need for beds is highest on {date.Iso()}, at "
            + $"about {course.Signal.Amount(most.Median)} ({Interval(course, most.Lower, most.Upper)}), "
            + $"looking as far as {horizons[^1].TargetEndDate.Iso()}.{capacity}";
    }

    private static string Interval(Course course, double lower, double upper) =>
        $"90% interval {course.Signal.Amount(lower)} to {course.Signal.Amount(upper)}";
}
