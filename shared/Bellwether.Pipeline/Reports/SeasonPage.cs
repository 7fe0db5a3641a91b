using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Signals;
using Bellwether.Formats.Tables;
using Bellwether.Models.Planning;
using Bellwether.Pipeline.Planning;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>A bulletin's part on the season, and on the saved scenarios side by side.</summary>
internal static class SeasonPage
{
    private const double Left = 56;
    private const double Right = 710;
    private const double Top = 10;
    private const double Bottom = 228;

    /// <summary>Empty without a whole earlier year, when a season says little that the forecast does not.</summary>
    public static Html Of(Bulletin bulletin)
    {
        if (
            bulletin.Season is not { Periods: [_, ..] } season
            || (season.Earlier.Count == 0 && bulletin.Scenarios.Count == 0)
        )
        {
            return Html.Empty;
        }

        var language = bulletin.Language;
        var key = language.Say(
            "Black: reported. Blue: the median, with its 50% and 90% intervals. Grey: earlier years. "
                + "The median of many paths is flatter than any one season will be."
        );
        return Html.Of(
            $"""
            <h3>{language.Say($"The season: {season.Name:place}")}</h3>
            <figure>{Chart(season, bulletin.Signal, language)}<p class='aside'>{key}</p></figure>
            {Html.List(season.Sentences)}{Scenarios(bulletin.Scenarios, language)}
            """
        );
    }

    public static Html OfBeds(BedsView? beds, Language language) =>
        beds is { Beds: [var place, ..] }
            ? Html.Part(
                language.Say($"Beds for all diseases together: {place.Name:place}"),
                [
                    .. beds.Warnings,
                    place.Sentence,
                    .. place.Diseases.Select(disease =>
                        $"{language.Title(disease.Target)}: "
                        + $"{language.Estimate(disease.Most, SeasonWords.Whole)}, "
                        + $"{language.During(beds.Step, disease.MedianDate)}."
                    ),
                ]
            )
            : Html.Empty;

    private static Html Scenarios(IReadOnlyList<NamedImpact> scenarios, Language language)
    {
        if (scenarios.Count == 0)
        {
            return Html.Empty;
        }

        var columns =
            from scenario in scenarios
            let title = Phrases.Capitalised(scenario.Title)
            let sentences = Html.List(scenario.Impact?.Sentences ?? [])
            select Html.Of($"<div><h4>{scenario.Name}</h4><p>{title}</p>{sentences}</div>");
        var grounds = Phrases.Joined(
            scenarios.SelectMany(scenario => scenario.Warnings.Concat(scenario.Assumptions)).Distinct()
        );
        return Html.Of(
            $"<h3>{language.Say("Scenarios")}</h3><div class='large'>{columns}</div><p class='aside'>{grounds}</p>"
        );
    }

    private static Html Chart(LocationSeason season, Signal signal, Language language)
    {
        var (first, last) = (season.Dates[0], season.Dates[^1]);
        var periods = season.Periods.Where(period => period.Date >= first).ToList();
        var known = season.Earlier.SelectMany(earlier => earlier.Values).Concat(season.Reported).OfType<double>();
        var highest =
            1.05 * periods.Select(period => period.Quantiles.Interval(90).Upper).Concat(known).Append(1e-9).Max();
        var ticks = Enumerable
            .Range(0, 3)
            .Select(times => times * Text.Significant(highest / 2.3, 1))
            .Where(value => value <= highest)
            .Select(value =>
                Html.Of(
                    $"<text x='{Left - 5}' y='{Y(value) + 4}' text-anchor='end'>{signal.Amount(value, language)}</text>"
                )
            );
        var median = string.Join(' ', periods.Select(period => At(period.Date, period.Quantiles.Median)));
        return Html.Of(
            $"""
            <svg role='img' aria-label='{language.Say(
                "The season, with earlier ones behind it"
            )}' viewBox='0 0 720 250'>
            {season.Earlier.Select(earlier => Line("earlier", earlier.Values))}{Band(90)}{Band(50)}{ticks}
            <polyline class='median' points='{median}'/>{Line("history", season.Reported)}
            <path class='axis' d='M{Left} {Top}V{Bottom}H{Right}'/><text x='{Left}' y='245'>{language.Date(
                first
            )}</text>
            <text x='{(Left + Right) / 2}' y='245' text-anchor='middle'>{language.Date(
                first.AddDays(last.DaysSince(first) / 2)
            )}</text>
            <text x='{Right}' y='245' text-anchor='end'>{language.Date(last)}</text></svg>
            """
        );

        double Y(double value) => double.Lerp(Bottom, Top, value / highest);

        double X(DateOnly date) =>
            double.Lerp(Left, Right, date.DaysSince(first) / Math.Max(1.0, last.DaysSince(first)));

        string At(DateOnly date, double value) => Html.Of($"{X(date)},{Y(value)}").ToString();

        Html Line(string style, IReadOnlyList<double?> values)
        {
            var moves = values.Select(
                (value, period) => value is { } known ? $"{CommandAt(period)}{At(season.Dates[period], known)}h0" : ""
            );
            return Html.Of($"<path class='{style}' d='{string.Concat(moves)}'/>");

            char CommandAt(int period) => period > 0 && values[period - 1] is not null ? 'L' : 'M';
        }

        Html Band(int percent)
        {
            var upper = periods.Select(period => At(period.Date, period.Quantiles.Interval(percent).Upper));
            var lower = periods.Select(period => At(period.Date, period.Quantiles.Interval(percent).Lower)).Reverse();
            return Html.Of($"<polygon class='band' points='{string.Join(' ', upper.Concat(lower))}'/>");
        }
    }
}
