using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>A run in a sentence or two.</summary>
internal sealed class Headline(Language language, RunHeader run, Signal signal)
{
    private const int MostNamed = 3;

    private readonly OutbreakWords _words = new(language, signal, run.Step);

    /// <param name="whole">The forecast of the total, or of the only location.</param>
    /// <param name="sum">
    /// Of the newest values, or by day the last seven, if they can be added and are all of one date.
    /// </param>
    public IEnumerable<string> Of(
        LocationForecast? whole,
        (double Reported, double Expected)? sum,
        IReadOnlyList<Standing> standings
    )
    {
        var parts = standings.Where(standing => standing.IsPart).ToList();
        string?[] sentences =
        [
            standings.Count == 0 ? language.Say("No location could be forecast.") : null,
            .. OfUnusual(standings),
            whole is null ? null : OfWhole(whole, standings),
            .. parts.Count < 2 ? [] : OfParts(parts, whole is null ? sum : null),
        ];
        return sentences.OfType<string>().Where(sentence => sentence != "");
    }

    private IEnumerable<string> OfUnusual(IReadOnlyList<Standing> standings)
    {
        var unusual = standings.Where(standing => standing.IsUnusual()).ToList();
        if (unusual is [{ Newest: { } first }, ..])
        {
            yield return standings.Count > 1
                ? language.Say($"Unusually high in {first.Name:place}: {first.Comparison:comparison}.")
                : language.Say($"Unusually high: {first.Comparison:comparison}.");
        }

        if (unusual.Count > 1)
        {
            yield return language.Say(
                $"Also unusually high: "
                    + $"{language.Some([.. unusual.Skip(1).Select(standing => standing.Name)]):locations}."
            );
        }

        if (standings.Where(standing => standing.IsMissed()).Select(each => each.Name).ToList() is [_, ..] missed)
        {
            yield return language.Say(
                $"A report is probably missing or incomplete: {language.Some(missed):locations}."
            );
        }
    }

    private string OfWhole(LocationForecast whole, IReadOnlyList<Standing> standings)
    {
        var standing = standings.First(each => each.Location == whole.Location);
        var name = standings.Count == 1 ? language.Title(run.Target) : standing.Name;
        var late = run.Step == Step.Day ? null : _words.OfLateReports(whole.NewestNowcast());
        var (value, when) = (
            signal.Amount(whole.NewestValue, language),
            language.During(signal, run.Step, whole.NewestDatum)
        );
        var level =
            standing.Level is not { } now ? null
            : standing.Figures.LevelAllowsForLateReports
                ? language.Say($"Allowing for late reports, the level is {language.Level(now):level}.")
            : language.Say($"The level is {language.Level(now):level}.");
        var opening =
            whole.Outlook?.LastWeeks is { } weeks ? Phrases.Joined($"{name}:", _words.OfLastWeeks(weeks), level)
            : late is not null ? Phrases.Joined($"{name}.", late, level)
            : standings is [{ Newest: { Unusual: true, Stretch: null } }] ? level
            : standing is { Level: { } reported, Figures.LevelAllowsForLateReports: false }
                ? language.Say($"{name}: {value} {when}, which is a {language.Level(reported):level} level.")
            : Phrases.Joined($"{name}: {value} {when}.", level);
        return Phrases.Joined(
            opening,
            standing.IsSpreading()
                ? language.Say($"It is spreading: R is about {Math.Round(standing.ObservedReproduction!.Median, 1):r}.")
                : null,
            whole.Outlook?.Trend switch
            {
                { IsFromBeforeJump: true } => language.Say("It may be an outbreak or a one-off."),
                { Label: TrendLabel.NotChanging } when standing.IsSpreading() => language.Say(
                    "The forecast is less sure that this will go on."
                ),
                { Label: TrendLabel.NotChanging } => language.Say("No clear trend is forecast") + ".",
                { Label: { } trend } => language.Say($"The forecast trend is {language.Trend(trend):trend}") + ".",
                _ => null,
            }
        );
    }

    private IEnumerable<string> OfParts(List<Standing> parts, (double Reported, double Expected)? sum)
    {
        if (sum is { } all && run.NewestDatum is { } newest)
        {
            var (count, amount) = (parts.Count, signal.Amount(all.Reported, language));
            var when =
                run.Step == Step.Day
                    ? language.Say($"in the 7 days to {newest:end}")
                    : language.During(run.Step, newest);
            yield return Math.Abs(all.Expected - all.Reported) > 0.1 * all.Expected
                ? language.Say(
                    $"Together the {count} locations reported {amount} {when} so far, which should settle near "
                        + $"{signal.Amount(all.Expected, language):settled}."
                )
                : language.Say($"Together the {count} locations reported {amount} {when}.");
        }

        if (parts.FindAll(part => part.Level is not null) is [_, ..] levelled)
        {
            yield return language.Say(
                $"The level is high or very high in {Among(levelled, part => part.IsHigh()):some}."
            );
        }

        if (parts.FindAll(part => part.Trend is not null) is [_, ..] trending)
        {
            var (rising, declining) = (
                Among(trending, part => part.IsRising()),
                trending.Count(part => part.Trend < TrendLabel.NotChanging)
            );
            yield return declining == 0
                ? language.Say($"Growth is likely in {rising}, and a decline in none.")
                : language.Say($"Growth is likely in {rising}, and a decline in {declining}.");
        }
    }

    private string Among(List<Standing> parts, Predicate<Standing> holds)
    {
        var (some, locations) = (parts.FindAll(holds), language.Locations(parts.Count));
        return some.Count == 0
            ? language.Say($"none of {locations}")
            : Phrases.Joined(
                language.Say($"{some.Count:count} of {locations}"),
                some.Count <= MostNamed ? $"({string.Join("; ", some.Select(part => part.Name))})" : null
            );
    }
}
