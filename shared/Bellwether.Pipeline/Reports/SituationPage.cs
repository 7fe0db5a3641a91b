using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Signals;
using Bellwether.Pipeline.Queries;

namespace Bellwether.Pipeline.Reports;

/// <summary>The first page of a daily outbreak's bulletin, for the place that stands for the whole.</summary>
internal static class SituationPage
{
    /// <summary>Empty unless just one of the bulletins is of cases, and that by day.</summary>
    public static Html Of(IReadOnlyList<Bulletin> bulletins)
    {
        if (bulletins.Where(each => each.Signal.Role == Role.Cases).ToList() is not [{ Run.Step: Step.Day } bulletin])
        {
            return Html.Empty;
        }

        var (standing, forecast) = bulletin.Rows.FirstOrDefault(row => row.Standing.Location == bulletin.Overview.Lead);
        if (forecast?.Outlook is not { LastWeeks: not null } outlook)
        {
            return Html.Empty;
        }

        var language = bulletin.Language;
        var warning = bulletin.Snapshot.NowcasterOf(bulletin.Run.Target, Step.Day) is { IsAssumed: true } assumed
            ? language.Retell(assumed.Warning())
            : null;
        var sentences = Retelling
            .Of(language, bulletin.Snapshot, bulletin.Run)
            .Of(forecast)
            .Outlook!.Sentences.Where(sentence =>
                !bulletin.Overview.Headline.Any(said => said.Contains(sentence, StringComparison.Ordinal))
            );
        var key = language.Say(
            "Black: reported so far. Orange: where recent days should settle. Blue: the forecast. "
                + "The outer bands are 95% intervals, and for R 90%."
        );
        var lacking = outlook.Deaths is null
            ? language.Say("Deaths and beds need those outcomes in the data, or in your profile.")
            : null;
        return Html.Of(
            $"""
            <section><h2>{language.Say($"Situation on {forecast.NewestDatum:date}")}</h2>{Html.Paragraph(
                "notice",
                warning
            )}
            <p class='headline'>{Phrases.Joined(bulletin.Overview.Headline)}</p>
            <div class='large'><div>{Pictures.Chart(bulletin, standing, forecast, 480, 230)}</div>
            {Reproduction(bulletin, forecast.Location)}</div><p class='aside'>{key}</p>
            {WeeksAhead(outlook, bulletin.Signal, language)}{Html.List(sentences)}{Html.Paragraph(
                "aside",
                lacking
            )}</section>
            """
        );
    }

    private static Html WeeksAhead(Outlook outlook, Signal signal, Language language)
    {
        var beds = outlook.Beds?.Horizons?.Select(day => new DatedEstimate(day.TargetEndDate, day.Occupied)).ToList();
        (string Heading, IReadOnlyList<DatedEstimate>? Weeks)[] all =
        [
            (language.Say("Cases"), outlook.Total.Weeks),
            (Assumed(language.Say("Deaths"), outlook.Deaths), outlook.Deaths?.Weeks),
            (Assumed(language.Say("Beds at its end"), outlook.Admissions), beds),
        ];
        var columns = all.Where(column => column.Weeks is not null).ToList();
        var rows =
            from week in outlook.Total.Weeks ?? []
            select columns
                .Select(column => Cell(column.Weeks!.First(each => each.Date == week.Date).Value))
                .Prepend(language.Date(week.Date))
                .ToArray();
        var table = Html.Table([language.Say("Week to"), .. columns.Select(column => column.Heading)], rows);
        return Html.Of($"<h3>{language.Say("The coming weeks, with 90% intervals")}</h3>{table}");

        string Cell(Estimate value) =>
            $"{signal.Amount(value.Median, language)} "
            + $"({language.Range(signal.Amount(value.Lower, language), signal.Amount(value.Upper, language))})";

        string Assumed(string heading, Severity? severity) =>
            severity?.IsAssumed == true ? language.Say($"{heading} (assumed share)") : heading;
    }

    private static Html Reproduction(Bulletin bulletin, string location)
    {
        const int MostDays = 90;
        const double Left = 36,
            Right = 470,
            Top = 10,
            Bottom = 208;
        var language = bulletin.Language;
        if (bulletin.Snapshot.Profile.Knowledge.GenerationOf(bulletin.Signal) is not { } generation)
        {
            return Html.Of(
                $"<p>{language.Say("No R is given, since the disease's generation interval is not known.")}</p>"
            );
        }

        var history = new ReproductionHistory(bulletin.Snapshot, bulletin.Run.Target, Step.Day, location, generation);
        if (history.All().TakeLast(MostDays).ToList() is not [var first, .., var last] days)
        {
            return Html.Of($"<p>{language.Say("There are too few cases, or too few days, for R.")}</p>");
        }

        var highest = Math.Max(2, Math.Ceiling(days.Max(day => day.Value.Upper)));

        // Days with too few cases break the line.
        var runs = days.Index()
            .GroupBy(day => day.Item.Date.DayNumber - day.Index, day => day.Item)
            .Select(run =>
            {
                var edge = run.Select(day => At(day.Date, day.Value.Upper))
                    .Concat(run.Reverse().Select(day => At(day.Date, day.Value.Lower)));
                var line = run.Select(day => At(day.Date, day.Value.Median));
                return Html.Of(
                    $"""
                    <polygon class='band' points='{string.Join(' ', edge)}'/>
                    <polyline class='history' points='{string.Join(' ', line)}'/>
                    """
                );
            });
        var ticks = new[] { 0, 1, highest }.Select(value =>
            Html.Of($"<text x='{Left - 5}' y='{Y(value) + 4}' text-anchor='end'>{value}</text>")
        );
        return Html.Of(
            $"""
            <figure><figcaption>{language.Say("R as observed")}<br><span class='aside'>{language.Say(
                "Over the 7 days to each date."
            )}</span></figcaption>
            <svg role='img' aria-label='{language.Say("R over time")}' viewBox='0 0 480 230'>{runs}{ticks}
            <path class='axis' d='M{Left} {Top}V{Bottom}H{Right}'/><path class='threshold' d='M{Left} {Y(1)}H{Right}'/>
            <text x='{Left}' y='225'>{language.Date(
                first.Date
            )}</text><text x='{Right}' y='225' text-anchor='end'>{language.Date(last.Date)}</text>
            </svg></figure>
            """
        );

        double Y(double value) => double.Lerp(Bottom, Top, value / highest);

        string At(DateOnly date, double value) =>
            Html.Of(
                    $"{double.Lerp(Left, Right, date.DaysSince(first.Date) / (double)last.Date.DaysSince(first.Date))},{Y(value)}"
                )
                .ToString();
    }
}
