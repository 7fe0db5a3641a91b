using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>
/// An outlook in plain sentences, which claim no more than its figures. A stored one can be said in any language.
/// </summary>
internal sealed class OutlookWords(Language language, Signal signal, Step step)
{
    private readonly OutbreakWords _outbreak = new(language, signal, step);

    /// <summary>What is unusual comes first.</summary>
    /// <param name="generation">The interval that the observed R rests on.</param>
    public IEnumerable<string> Of(LocationForecast forecast, Outlook outlook, GenerationInterval? generation) =>
        new[]
        {
            outlook.Newest?.In(language, signal, step).Sentence(language),
            outlook.LastWeeks is { Before.Upper: > 0 } or { Last.Lower: > 0 } or { Reported: > 0 }
                ? _outbreak.OfLastWeeks(outlook.LastWeeks)
                : null,
            step == Step.Day ? null : _outbreak.OfLateReports(forecast.NewestNowcast()),
            _outbreak.OfEnd(outlook.End),
            _outbreak.OfReproduction(outlook.ObservedReproduction, generation),
            OfTrend(outlook.Trend),
            OfReproduction(outlook.Trend),
            OfLevel(forecast, outlook.Level),
            OfPeak(outlook.Peak),
            _outbreak.OfDeaths(outlook.Deaths),
            _outbreak.OfAdmissions(outlook.Admissions),
            OfBeds(outlook.Beds),
        }.OfType<string>();

    private string OfTrend(Trend trend)
    {
        if (trend is not { Label: { } label, ChanceOfGrowth: { } growth })
        {
            return language.Say($"No trend is given. {language.Retell(trend.Reason ?? ""):reason}");
        }

        var (chance, isClear) = (language.Chance(growth), label != TrendLabel.NotChanging);
        var opening = isClear
            ? language.Say($"The forecast trend is {language.Trend(label):trend}")
            : language.Say("No clear trend is forecast");
        if (trend is not { From: { } first, To: { } last })
        {
            return language.Say($"{opening}: the chance of growth is {chance}.");
        }

        var (from, to) = (Period(first), Period(last));
        if (trend.IsFromBeforeJump == true)
        {
            return Phrases.Joined(
                language.Say("It may be an outbreak or a one-off."),
                isClear
                    ? language.Say($"{opening}: the chance that {to} is above the level before the jump is {chance}.")
                    : language.Say($"The chance that {to} is above the level before the jump is {chance}.")
            );
        }

        var pace = trend switch
        {
            { TurnsAfter: { } turn } when label > TrendLabel.NotChanging => language.Say(
                $"The median is highest in {Period(turn):period}, and then falls."
            ),
            { TurnsAfter: { } turn } => language.Say($"The median is lowest in {Period(turn):period}, and then rises."),
            { DoublingDays: { } days } => language.Say($"If that pace held, it would double in {Days(days):days}."),
            { HalvingDays: { } days } => language.Say($"If that pace held, it would halve in {Days(days):days}."),
            _ => null,
        };
        return Phrases.Joined(language.Say($"{opening} from {from} to {to}: the chance of growth is {chance}."), pace);

        // By day, a trend compares weeks.
        string Period(DateOnly end) => language.Period(step == Step.Day ? Step.Week : step, end);

        string Days(double days) => language.Days(Math.Clamp(Math.Round(days), 1, int.MaxValue));
    }

    private string? OfReproduction(Trend trend) =>
        trend is { Reproduction: { } r, Generation: { } generation }
            ? language.Say(
                $"That forecast implies an R of {language.Estimate(r, Text.Readable):r}, "
                    + $"if the generation interval is {language.Days(generation.MeanDays):days}."
            )
            : null;

    private string? OfLevel(LocationForecast forecast, LevelOutlook outlook)
    {
        if (outlook is not { Now: { } now, Method: { } by, Horizons: [.., var last] })
        {
            return null;
        }

        var (when, level, method) = (
            language.During(signal, step, forecast.NewestDatum),
            language.Level(now),
            language.Method(by)
        );
        var next = now < ActivityLevel.High ? ActivityLevel.High : ActivityLevel.VeryHigh;
        return Phrases.Joined(
            outlook.AllowsForLateReports(forecast)
                ? language.Say($"Allowing for late reports, the level {when} is {level}, by {method}.")
                : language.Say($"The level {when} is {level}, by {method}."),
            now == ActivityLevel.VeryHigh
                ? null
                : language.Say(
                    $"The chance of reaching {language.Level(next):level} by {last.TargetEndDate:date} is "
                        + $"{language.Chance(last.Passing[(int)next - 1]):chance}."
                )
        );
    }

    private string? OfPeak(Peak peak)
    {
        if (peak is not { ChancePassed: { } passed, Size: { } size, MedianDate: { } date, From: { } from, To: { } to })
        {
            return null;
        }

        var (lower, upper) = size.Interval(90);
        return Phrases.Joined(
            language.Say(
                $"The chance that the peak has passed is {language.Chance(passed):chance}, "
                    + $"counting from {from} to {to}."
            ),
            passed < 0.5
                ? language.Say(
                    $"Its median date is {language.During(step, date):when}, "
                        + $"and its size {language.Estimate(new(lower, size.Median, upper), signal.Amount):size}."
                )
                : null
        );
    }

    private string? OfBeds(Beds? beds)
    {
        if (beds is not { StayDays: { } stay, Horizons: [_, ..] horizons })
        {
            return null;
        }

        var (_, date, most) = horizons.MaxBy(horizon => horizon.Occupied.Median)!;
        return Phrases.Joined(
            language.Say(
                $"With a mean stay of {language.Days(stay):stay}, the need for beds is highest on {date}, at "
                    + $"about {language.Estimate(most, signal.Amount):beds}, "
                    + $"looking as far as {horizons[^1].TargetEndDate:end}."
            ),
            beds is { Capacity: { } capacity, ChanceOverCapacity: { } over }
                ? language.Say(
                    $"The chance of passing the capacity of {Math.Round(capacity):capacity} at any time until "
                        + $"then is {language.Chance(over):chance}."
                )
                : null
        );
    }
}
