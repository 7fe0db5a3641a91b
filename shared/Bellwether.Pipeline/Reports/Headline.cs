using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Reports;

/// <summary>A run in a sentence or two.</summary>
internal static class Headline
{
    private const int MostNamed = 3;

    /// <param name="whole">The forecast of the total, or of the only location.</param>
    /// <param name="sum">
    /// Of the newest values, or by day the last seven, if they can be added and are all of one date.
    /// </param>
    public static IEnumerable<string> Of(
        RunHeader run,
        Signal signal,
        LocationForecast? whole,
        (double Reported, double Expected)? sum,
        IReadOnlyList<Standing> standings
    )
    {
        if (standings.Count == 0)
        {
            yield return "No location could be forecast.";
        }

        var unusual = standings.Where(standing => standing.IsUnusual()).ToList();
        if (unusual is [{ Newest: { } first }, ..])
        {
            var where = standings.Count > 1 ? $" in {first.Name}" : "";
            yield return $"Unusually high{where}: {first.Comparison}.";
        }

        if (unusual.Count > 1)
        {
            yield return $"Also unusually high: {Text.Some([.. unusual.Skip(1).Select(standing => standing.Name)])}.";
        }

        if (standings.Where(standing => standing.IsMissed()).Select(each => each.Name).ToList() is [_, ..] missed)
        {
            yield return $"A report is probably missing or incomplete: {Text.Some(missed)}.";
        }

        if (whole is not null)
        {
            var standing = standings.First(each => each.Location == whole.Location);
            var name = standings.Count == 1 ? Wording.Title(run.Target) : standing.Name;
            var late =
                run.Step == Step.Day ? null : OutbreakWords.OfLateReports(whole.NewestNowcast(), signal, run.Step);
            var value = $"{name}: {signal.Amount(whole.NewestValue)} {run.Step.Rules().During(whole.NewestDatum)}";
            var isSaid = standings is [{ Newest: { Unusual: true, Stretch: null } }];
            string[] sentences =
            [
                (isSaid, standing.Level) switch
                {
                    _ when whole.Outlook?.LastWeeks is { } weeks => $"{name}: {weeks.Of(signal)}.{LevelOf(standing)}",
                    _ when late is not null => $"{name}. {late}{LevelOf(standing)}",
                    (true, { } level) => $"The level is {level.InWords()}.",
                    (true, null) => "",
                    (false, { } level) => $"{value}, which is a {level.InWords()} level.",
                    _ => $"{value}.",
                },
                standing.IsSpreading()
                    ? "It is spreading: R is about "
                        + $"{Text.Readable(Math.Round(standing.ObservedReproduction!.Median, 1))}."
                    : "",
                whole.Outlook?.Trend switch
                {
                    { IsFromBeforeJump: true } => "It may be an outbreak or a one-off.",
                    { Label: TrendLabel.NotChanging } when standing.IsSpreading() =>
                        "The forecast is less sure that this will go on.",
                    { Label: TrendLabel.NotChanging } => "No clear trend is forecast.",
                    { Label: { } trend } => $"The forecast trend is {trend.InWords()}.",
                    _ => "",
                },
            ];
            if (string.Join(' ', sentences.Where(sentence => sentence != "")) is [_, ..] said)
            {
                yield return said;
            }
        }

        var parts = standings.Where(standing => standing.IsPart).ToList();
        if (parts.Count < 2)
        {
            yield break;
        }

        if (whole is null && sum is { } all && run.NewestDatum is { } newest)
        {
            yield return $"Together the {Text.Count(parts.Count, "location")} reported "
                + $"{signal.Amount(all.Reported)} "
                + $"{(run.Step == Step.Day ? $"in the 7 days to {newest.Iso()}" : run.Step.Rules().During(newest))}"
                + (
                    Math.Abs(all.Expected - all.Reported) > 0.1 * all.Expected
                        ? $" so far, which should settle near {signal.Amount(all.Expected)}."
                        : "."
                );
        }

        var levelled = parts.FindAll(part => part.Level is not null);
        if (levelled.Count > 0)
        {
            yield return $"The level is high or very high in " + $"{Among(levelled, part => part.IsHigh())}.";
        }

        var trending = parts.FindAll(part => part.Trend is not null);
        if (trending.Count > 0)
        {
            var declining = trending.Count(part => part.Trend < TrendLabel.NotChanging);
            yield return $"Growth is likely in {Among(trending, part => part.IsRising())}, "
                + $"and a decline in {(declining == 0 ? "none" : Text.Readable(declining))}.";
        }
    }

    private static string LevelOf(Standing standing) =>
        standing.Level is { } level ? $" The level is {level.InWords()}." : "";

    private static string Among(List<Standing> parts, Predicate<Standing> holds) =>
        parts.FindAll(holds) switch
        {
            [] => $"none of {Text.Count(parts.Count, "location")}",
            { Count: <= MostNamed } few => $"{few.Count} of {Text.Count(parts.Count, "location")} "
                + $"({string.Join("; ", few.Select(part => part.Name))})",
            var many => $"{Text.Readable(many.Count)} of {Text.Count(parts.Count, "location")}",
        };
}
