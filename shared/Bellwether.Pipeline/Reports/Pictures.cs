using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Pipeline.Maps;

namespace Bellwether.Pipeline.Reports;

/// <summary>
/// A report's map and charts, as inline SVG. A level is always in letters or words as well as colour.
/// </summary>
internal static class Pictures
{
    private static readonly string[] TrendMarks = ["↓↓", "↓", "→", "↑", "↑↑"];

    /// <summary>Of levels, or of trends where there are none.</summary>
    public static Html Map(Drawing drawing, Overview overview, string? credit, Language language)
    {
        var byLevel = overview.Locations.Any(standing => standing.Level is not null);
        var (kind, marks) = byLevel ? ("level", language.Say("VL L M H VH").Split(' ')) : ("trend", TrendMarks);
        string[] names = byLevel
            ? [.. Enum.GetValues<ActivityLevel>().Select(level => language.Label(level))]
            : [.. Enum.GetValues<TrendLabel>().Select(trend => language.Label(trend))];
        var standings = overview.Locations.ToDictionary(standing => standing.Location.Value);
        var shapes = drawing
            .Shapes.Select(shape => (Shape: shape, Standing: standings.GetValueOrDefault(shape.Location)))
            .Select(each =>
                (
                    each.Shape,
                    Name: each.Standing?.Name ?? each.Shape.Location,
                    Rank: byLevel ? (int?)each.Standing?.Level : (int?)each.Standing?.Trend
                )
            )
            .ToList();
        if (shapes.TrueForAll(each => each.Rank is null))
        {
            return Html.Empty;
        }

        var paths =
            from each in shapes
            let title = $"{each.Name}: {(each.Rank is { } rank ? names[rank] : language.Say("Not known"))}"
            select Html.Of($"<path class='area {kind}{each.Rank}' d='{each.Shape.Path}'><title>{title}</title></path>");
        var labels = shapes
            .Where(each => each.Shape.HasRoom && each.Rank is not null)
            .Select(each =>
                Html.Of($"<text class='mark' x='{each.Shape.X}' y='{each.Shape.Y}'>{marks[each.Rank!.Value]}</text>")
            );
        var key = names.Select(
            (name, rank) => Html.Of($"<span class='badge {kind}{rank}'>{marks[rank]} {name}</span> ")
        );
        var note = Phrases.Joined(
            language.Say("Grey: not known."),
            credit is null ? null : language.Say($"Outlines: {credit}.")
        );
        return Html.Of(
            $"""
            <figure><figcaption>{(byLevel ? language.Say("Level now") : language.Say("Forecast trend"))}</figcaption>
            <svg role='img' aria-label='{language.Say(
                "A map of what the table lists"
            )}' viewBox='0 0 {drawing.Width} {drawing.Height}'>
            {paths}{labels}</svg>
            <p>{key}</p><p class='aside'>{note}</p></figure>
            """
        );
    }

    /// <summary>
    /// The recent values, the median with its 50% and 95% intervals, and the thresholds within reach.
    /// </summary>
    public static Html Chart(
        Bulletin bulletin,
        Standing standing,
        LocationForecast forecast,
        double width,
        double height
    )
    {
        const double Left = 52,
            Right = 62,
            Top = 10,
            Bottom = 22;
        var (signal, step, language) = (bulletin.Signal, bulletin.Run.Step, bulletin.Language);
        var first = step.Add(forecast.NewestDatum, 1 - standing.Recent.Count);
        var last = forecast.Horizons is [.., var final] ? final.TargetEndDate : forecast.NewestDatum;
        var highest =
            1.05
            * forecast
                .Horizons.Select(horizon => horizon.Quantiles.Interval(95).Upper)
                .Append(standing.Recent.Max() ?? 0)
                .Max();
        var open = (forecast.Nowcast ?? []).Where(period => period.Upper is not null && period.Date >= first).ToList();
        highest = open.Select(period => period.Upper!.Value).Append(highest > 0 ? highest : 1).Max();
        var start = At(forecast.NewestDatum, forecast.NewestNowcast()?.Expected ?? forecast.NewestValue);

        var history = standing.Recent.Select(
            (value, i) =>
                value is { } known
                    ? $"{(i > 0 && standing.Recent[i - 1] is not null ? 'L' : 'M')}{At(step.Add(first, i), known)}h0"
                    : ""
        );
        var median = forecast.Horizons.Select(horizon => At(horizon.TargetEndDate, horizon.Median)).Prepend(start);
        var ticks = new[] { 0, Text.Significant(highest / 2.3, 1), Text.Significant(highest / 2.3, 1) * 2 }
            .Where(value => value <= highest)
            .DistinctBy(value => signal.Amount(value))
            .Select(value =>
                Html.Of(
                    $"<text x='{Left - 5}' y='{Y(value) + 4}' text-anchor='end'>{signal.Amount(value, language)}</text>"
                )
            );
        var labels = Phrases.Joined(
            standing.Level is null ? null : $"{language.Label(standing.Level)}.",
            standing.Trend is null ? null : $"{language.Label(standing.Trend)}."
        );
        var (description, line) = (
            language.Say($"{standing.Name:place}: recent values and the forecast"),
            string.Join(' ', median)
        );
        return Html.Of(
            $"""
            <figure><figcaption>{standing.Name}<br><span class='aside'>{labels}</span></figcaption>
            <svg role='img' aria-label='{description}' viewBox='0 0 {width} {height}'>
            {Band(95)}{Band(50)}{Nowcast()}{Thresholds()}{ticks}
            <path class='axis' d='M{Left} {Top}V{Y(0)}H{width - Right}'/>
            <path class='history' d='{string.Concat(history)}'/><polyline class='median' points='{line}'/>
            <text x='{Left}' y='{height - 5}'>{language.Date(first)}</text>
            <text x='{width - Right}' y='{height - 5}' text-anchor='end'>{language.Date(last)}</text></svg></figure>
            """
        );

        double X(DateOnly date) =>
            double.Lerp(Left, width - Right, date.DaysSince(first) / Math.Max(1.0, last.DaysSince(first)));

        double Y(double value) => double.Lerp(height - Bottom, Top, Math.Max(0, value) / highest);

        string At(DateOnly date, double value) => Html.Of($"{X(date)},{Y(value)}").ToString();

        Html Band(int percent)
        {
            var upper = forecast.Horizons.Select(horizon =>
                At(horizon.TargetEndDate, horizon.Quantiles.Interval(percent).Upper)
            );
            var lower = forecast
                .Horizons.Reverse()
                .Select(horizon => At(horizon.TargetEndDate, horizon.Quantiles.Interval(percent).Lower));
            return Html.Of($"<polygon class='band' points='{string.Join(' ', upper.Concat(lower).Prepend(start))}'/>");
        }

        Html Nowcast()
        {
            var upper = open.Select(period => At(period.Date, period.Upper!.Value));
            var edge = string.Join(
                ' ',
                upper.Concat(open.Select(period => At(period.Date, period.Lower!.Value)).Reverse())
            );
            var line = string.Join(' ', open.Select(period => At(period.Date, period.Expected)));
            return open.Count == 0
                ? Html.Empty
                : Html.Of($"<polygon class='open' points='{edge}'/><polyline class='nowcast' points='{line}'/>");
        }

        // Each is named for the level above it. One that would crowd the next is left out.
        IEnumerable<Html> Thresholds()
        {
            var level = forecast.Outlook?.Level;
            var cuts = level?.Thresholds ?? [];
            var isSeasonal = level?.Method == ThresholdMethod.EndemicChannel;
            foreach (var (index, cut) in cuts.Index().Where(cut => cut.Item <= highest))
            {
                var points = (level!.Horizons ?? [])
                    .Select(horizon =>
                        (Date: horizon.TargetEndDate, Value: Math.Min(highest, horizon.Thresholds[index]))
                    )
                    .Prepend((Date: isSeasonal ? forecast.NewestDatum : first, Value: cut))
                    .ToList();
                var lastCuts = level.Horizons?[^1].Thresholds ?? cuts;
                var next = index + 1 < lastCuts.Length ? Y(Math.Min(highest, lastCuts[index + 1])) : double.MinValue;
                var name = Y(points[^1].Value) - next > 11 ? language.Label((ActivityLevel)(index + 1)) : "";
                var line = string.Join(' ', points.Select(point => At(point.Date, point.Value)));
                yield return Html.Of($"<polyline class='threshold' points='{line}'/>");
                yield return Html.Of($"<text x='{width - Right + 4}' y='{Y(points[^1].Value)}'>{name}</text>");
            }
        }
    }
}
