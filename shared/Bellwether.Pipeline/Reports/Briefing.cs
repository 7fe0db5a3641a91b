using Bellwether.Core;
using Bellwether.Core.Alerts;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Pipeline.Detecting;
using Bellwether.Pipeline.Queries;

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
        bool isOverdue,
        Language language
    )
    {
        var high = unusual.Findings.Where(finding => finding.Unusual).ToList();
        var missed = unusual.Findings.Where(finding => finding.Surprise == Surprise.MissedReport).ToList();
        var raised = overviews
            .Where(overview => overview.Locations.Any(IsRaised))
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
            .. missed.Select(finding => Phrases.Joined(language.Say("Probably a missed report."), Words(finding))),
            .. unusual.Sentences.Skip(1),
            .. gaps,
        ];
        var headline = Phrases.Joined(
            high.Count > 0
                ? language.Say(
                    $"Unusually high: "
                        + $"{language.Some([.. high.Select(finding => language.Title(finding.Signal)).Distinct()]):comparison}."
                )
                : null,
            Reach(newest, isOverdue ? unusual.AsOf : null, language),
            unusual.Findings.Max(finding => (DateOnly?)finding.Date) is { } last && last < newest
                ? language.Say($"Those after {last:date} are too incomplete to judge.")
                : null,
            unusual.Sentences[0],
            high.Count > MostListed ? language.Say($"The {MostListed:count} least likely are listed.") : null
        );
        return new(
            headline,
            [
                .. high.Take(MostListed)
                    .Select(finding => new BriefingLine(finding.Signal, finding.Location, Words(finding))),
            ],
            [.. raised.Select(overview => LineOf(overview, language))],
            open.Count,
            QuietLine([.. signals.Except(attention).Where(judged.Contains)], overviews, language),
            language.FirstLines(caveats, MostCaveats),
            attention
        );

        string Words(Finding finding) =>
            language.Say(
                $"{language.Title(finding.Signal):title} in {finding.Name:place}: {finding.Comparison:comparison}."
            );
    }

    private static string? Reach(DateOnly? newest, DateOnly? overdueOn, Language language) =>
        (newest, overdueOn) switch
        {
            ({ } date, { } today) => language.Say(
                $"Data to {date}, {language.Days(today.DaysSince(date)):age} ago; newer are overdue."
            ),
            ({ } date, _) => language.Say($"Data to {date}."),
            _ => null,
        };

    private static bool IsRaised(Standing place) => place.IsHigh() || place.IsGoingUp();

    private static double ShareOfConcern(Overview overview) =>
        overview.Locations.Average(place =>
            (place.IsHigh() ? (int)place.Level!.Value : 0) + (place.IsGoingUp() ? 1 : 0)
        );

    private static BriefingLine LineOf(Overview overview, Language language)
    {
        var title = language.Title(overview.Target);
        var spreading = language.Say("R is above 1");
        var risen = language.Say("well above the week before");
        var parts = overview.Locations.Where(place => place.IsPart).ToList();

        // Totals and groups are not counted beside the parts, but one is named where no part is raised.
        if (overview.Locations.Count == 1 || !parts.Any(IsRaised))
        {
            var only = overview.Locations.First(IsRaised);
            return Line(
                only.Location,
                overview.Locations.Count == 1 ? title : $"{title} ({only.Name})",
                only.Level is { } now ? language.Say($"the level is {language.Level(now):level}") : null,
                only.IsSpreading() ? spreading : null,
                only.HasRisen ? risen : null,
                only.IsRising()
                    ? language.Say($"the forecast trend is {language.Trend(only.Trend!.Value):trend}")
                    : null
            );
        }

        return Line(
            null,
            title,
            Where(language.Say("high or very high"), parts.FindAll(place => place.Level is not null), place =>
                place.IsHigh()
            ),
            Where(spreading, parts, place => place.IsSpreading()),
            Where(risen, parts, place => place.HasRisen),
            Where(language.Say("growth is likely"), parts.FindAll(place => place.Trend is not null), place =>
                place.IsRising()
            )
        );

        string? Where(string what, List<Standing> among, Func<Standing, bool> holds) =>
            among.Where(holds).Select(place => place.Name).ToList() is [_, ..] names
                ? language.Say(
                    $"{what} in {names.Count:count} of {language.Locations(among.Count):locations} "
                        + $"({language.Some(names):names})"
                )
                : null;

        BriefingLine Line(LocationCode? location, string subject, params string?[] parts) =>
            new(overview.Target, location, $"{subject}: {string.Join("; ", parts.OfType<string>())}.");
    }

    // It says of a disease only what was checked: one with no level or no trend is not known to be low or flat.
    private static string? QuietLine(List<string> quiet, IReadOnlyList<Overview> overviews, Language language)
    {
        var assessed = overviews
            .Where(overview => overview.Locations.Any(place => place.Level is not null || place.Trend is not null))
            .Select(overview => overview.Target.Value)
            .ToHashSet();
        var unassessed = quiet.Count(signal => !assessed.Contains(signal));
        var caveat =
            unassessed == 0 ? null
            : unassessed == quiet.Count ? language.Say("No level or trend is known.")
            : language.Say($"For {unassessed:count} of these no level or trend is known.");
        return quiet.Count == 0
            ? null
            : Phrases.Joined(
                language.Say(
                    $"Nothing was found unusual, high or rising in: "
                        + $"{string.Join(", ", quiet.Select(language.Title)):titles}."
                ),
                caveat
            );
    }
}
