using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Signals;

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

        var warnings = bulletin.Snapshot.NowcasterOf(bulletin.Run.Target, Step.Day) is { IsAssumed: true } assumed
            ? Html.Of($"<p class='notice'>{assumed.Warning()}</p>")
            : Html.Empty;
        return Html.Of(
            $"""
            <section><h2>Situation on {forecast.NewestDatum}</h2>{warnings}
            <p class='headline'>{string.Join(' ', bulletin.Overview.Headline)}</p>
            <div class='large'><div>{Pictures.Chart(bulletin.Signal, Step.Day, standing, forecast, 480, 230)}</div>
            {Reproduction(bulletin, forecast.Location)}</div>
            <p class='aside'>Black: reported so far. Orange: where recent days should settle. Blue: the forecast. The
            outer bands are 95% intervals, and for R 90%.</p>
            {WeeksAhead(outlook, bulletin.Signal)}
            {Html.List(
                outlook.Sentences.Where(sentence =>
                    !bulletin.Overview.Headline.Any(said => said.Contains(sentence, StringComparison.Ordinal))
                )
            )}
            {(
                outlook.Deaths is null
                    ? Html.Of(
                        $"<p class='aside'>Deaths and beds need those outcomes in the data, or in your profile.</p>"
                    )
                    : Html.Empty
            )}
            </section>
            """
        );
    }

    private static Html WeeksAhead(Outlook outlook, Signal signal)
    {
        var beds = outlook.Beds?.Horizons?.Select(day => new DatedEstimate(day.TargetEndDate, day.Occupied)).ToList();
        (string Heading, IReadOnlyList<DatedEstimate>? Weeks)[] all =
        [
            ("Cases", outlook.Total.Weeks),
            (Assumed("Deaths", outlook.Deaths), outlook.Deaths?.Weeks),
            (Assumed("Beds at its end", outlook.Admissions), beds),
        ];
        var columns = all.Where(column => column.Weeks is not null).ToList();
        var rows =
            from week in outlook.Total.Weeks ?? []
            select columns
                .Select(column => Cell(column.Weeks!.First(each => each.Date == week.Date).Value))
                .Prepend(week.Date.Iso())
                .ToArray();
        var table = Html.Table(["Week to", .. columns.Select(column => column.Heading)], rows);
        return Html.Of($"<h3>The coming weeks, with 90% intervals</h3>{table}");

        string Cell(Estimate value) =>
            $"{signal.Amount(value.Median)} ({signal.Amount(value.Lower)} to {signal.Amount(value.Upper)})";

        static string Assumed(string heading, Severity? severity) =>
            severity?.IsAssumed == true ? $"{heading} (assumed share)" : heading;
    }

    private static Html Reproduction(Bulletin bulletin, string location)
    {
        const int MostDays = 90;
        const double Left = 36,
            Right = 470,
            Top = 10,
            Bottom = 208;
        if (bulletin.Snapshot.Profile.Knowledge.GenerationOf(bulletin.Signal) is not { } generation)
        {
            return Html.Of($"<p>No R is given, since the disease's generation interval is not known.</p>");
        }

        var history = new ReproductionHistory(bulletin.Snapshot, bulletin.Run.Target, Step.Day, location, generation);
        if (history.All().TakeLast(MostDays).ToList() is not [var first, .., var last] days)
        {
            return Html.Of($"<p>There are too few cases, or too few days, for R.</p>");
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
            <figure><figcaption>R as observed<br><span class='aside'>Over the 7 days to each date.</span></figcaption>
            <svg role='img' aria-label='R over time' viewBox='0 0 480 230'>{runs}{ticks}
            <path class='axis' d='M{Left} {Top}V{Bottom}H{Right}'/><path class='threshold' d='M{Left} {Y(1)}H{Right}'/>
            <text x='{Left}' y='225'>{first.Date}</text><text x='{Right}' y='225' text-anchor='end'>{last.Date}</text>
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
