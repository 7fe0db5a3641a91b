using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Pipeline.Detecting;

namespace Bellwether.Pipeline.Reports;

/// <param name="Location">Null for a line about several.</param>
internal sealed record BriefingLine(TargetName Target, LocationCode? Location, string Text);

/// <summary>Every disease of a dataset on one page, for a director.</summary>
/// <param name="Headline">Which diseases are unusual, where the data end, and how many values were checked.</param>
/// <param name="Unusual">The most unusual values, the least likely first.</param>
/// <param name="HighOrRising">A line for each disease that is either, anywhere.</param>
/// <param name="Quiet">One line for all the rest; null if there are none.</param>
/// <param name="Caveats">Likely missed reports, and what could not be judged.</param>
/// <param name="Attention">The targets that are not quiet, the most pressing first.</param>
internal sealed record Briefing(
    string Headline,
    IReadOnlyList<BriefingLine> Unusual,
    IReadOnlyList<BriefingLine> HighOrRising,
    int OpenAlerts,
    string? Quiet,
    IReadOnlyList<string> Caveats,
    IReadOnlyList<string> Attention
)
{
    private const int MostListed = 10;
    private const int MostCaveats = 5;

    /// <param name="signals">Those that <paramref name="unusual"/> covers.</param>
    /// <param name="gaps">Sentences on what the page does not cover.</param>
    /// <param name="newest">The newest datum of any of them.</param>
    /// <param name="isOverdue">Whether every signal's next release is.</param>
    public static Briefing Of(
        IReadOnlyList<string> signals,
        UnusualView unusual,
        IReadOnlyList<Overview> overviews,
        IReadOnlyList<AlertEvent> open,
        IEnumerable<string> gaps,
        DateOnly? newest,
        bool isOverdue
    )
    {
        var high = unusual.Findings.Where(finding => finding.Unusual).ToList();
        var missed = unusual.Findings.Where(finding => finding.Surprise == Surprise.MissedReport).ToList();
        var raised = overviews
            .Where(overview =>
                overview.Locations.Any(place => place.IsHigh() || place.IsRising() || place.IsSpreading())
            )
            .OrderByDescending(ShareOfConcern)
            .ToList();
        List<string> attention =
        [
            .. high.Select(finding => finding.Signal)
                .Union(open.Select(alert => alert.Target.Value))
                .Union(raised.Select(overview => overview.Target.Value))
                .Union(missed.Select(finding => finding.Signal)),
        ];
        var judged = unusual.Findings.Select(finding => finding.Signal).ToHashSet();
        List<string> caveats =
        [
            .. missed.Select(finding => $"Probably a missed report. {Words(finding)}"),
            .. unusual.Sentences.Skip(1),
            .. gaps,
        ];
        var more = high.Count > MostListed ? $" The {MostListed} least likely are listed." : "";

        return new(
            Opening(high)
                + Reach(newest, isOverdue ? unusual.AsOf : null)
                + Judged(unusual, newest)
                + unusual.Sentences[0]
                + more,
            [
                .. high.Take(MostListed)
                    .Select(finding => new BriefingLine(finding.Signal, finding.Location, Words(finding))),
            ],
            [.. raised.Select(LineOf)],
            open.Count,
            QuietLine([.. signals.Except(attention).Where(judged.Contains)], overviews),
            Wording.Some(caveats, MostCaveats),
            attention
        );
    }

    private static string Opening(List<Finding> high) =>
        high.Select(finding => Wording.Title(finding.Signal)).Distinct().ToList() is [_, ..] diseases
            ? $"Unusually high: {Text.Some(diseases)}. "
            : "";

    private static string Reach(DateOnly? newest, DateOnly? overdueOn) =>
        (newest, overdueOn) switch
        {
            ({ } date, { } today) =>
                $"Data to {date.Iso()}, {Text.Count(today.DaysSince(date), "day")} ago; newer are overdue. ",
            ({ } date, _) => $"Data to {date.Iso()}. ",
            _ => "",
        };

    private static string Judged(UnusualView unusual, DateOnly? newest) =>
        unusual.Findings.Max(finding => (DateOnly?)finding.Date) is { } judged && judged < newest
            ? $"Those after {judged.Iso()} are too incomplete to judge. "
            : "";

    private static string Words(Finding finding) =>
        $"{Wording.Title(finding.Signal)} in {finding.Name}: {finding.Comparison}.";

    private static double ShareOfConcern(Overview overview) =>
        overview.Locations.Average(place =>
            (place.IsHigh() ? (int)place.Level!.Value : 0) + (place.IsRising() || place.IsSpreading() ? 1 : 0)
        );

    private static BriefingLine LineOf(Overview overview)
    {
        var title = Wording.Title(overview.Target);
        if (overview.Locations is [var only])
        {
            var level = only.Level is { } now ? $"the level is {now.InWords()}" : null;
            var trend = only.IsRising() ? $"the forecast trend is {only.Trend!.Value.InWords()}" : null;
            return new(
                overview.Target,
                only.Location,
                $"{title}: {Joined(level, only.IsSpreading() ? "R is above 1" : null, trend)}."
            );
        }

        var high = Where("high or very high", place => place.IsHigh());
        var rising = Where("growth is likely", place => place.IsRising());
        return new(
            overview.Target,
            null,
            $"{title}: {Joined(high, Where("R is above 1", place => place.IsSpreading()), rising)}."
        );

        string? Where(string what, Func<Standing, bool> holds) =>
            overview.Locations.Where(holds).Select(place => place.Name).ToList() is [_, ..] names
                ? $"{what} in {names.Count} of {Text.Count(overview.Locations.Count, "location")} ({Text.Some(names)})"
                : null;

        static string Joined(params string?[] parts) => string.Join("; ", parts.OfType<string>());
    }

    // It says of a disease only what was checked: one with no level or no trend is not known to be low or flat.
    private static string? QuietLine(List<string> quiet, IReadOnlyList<Overview> overviews)
    {
        var assessed = overviews
            .Where(overview => overview.Locations.Any(place => place.Level is not null || place.Trend is not null))
            .Select(overview => overview.Target.Value)
            .ToHashSet();
        var unassessed = quiet.Count(signal => !assessed.Contains(signal));
        var caveat =
            unassessed == 0 ? ""
            : unassessed == quiet.Count ? " No level or trend is known."
            : $" For {unassessed} of these no level or trend is known.";
        return quiet.Count == 0
            ? null
            : "Nothing was found unusual, high or rising in: "
                + $"{string.Join(", ", quiet.Select(Wording.Title))}.{caveat}";
    }
}
