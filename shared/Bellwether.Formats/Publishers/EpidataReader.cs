using Bellwether.Core.Calendar;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// An answer from version 5 of Delphi's Epidata. A <c>snapshot</c> has each value once, and is one release. An
/// <c>archive</c> has a value for each time that it was reported, and is a release for each of those days.
/// </summary>
internal sealed class EpidataReader(string format, string source, IReadOnlyList<EpidataSignal> signals) : IFileReader
{
    private const string RestOfNewYork = "ny_minus_nyc";

    public static EpidataReader Ilinet { get; } = new("Delphi Epidata ILINet", Publisher.Ilinet, EpidataSignal.Ilinet);

    public static EpidataReader Archived { get; } =
        new("Delphi Epidata NHSN or NSSP", Publisher.Epidata, EpidataSignal.Archived);

    public string Format => format;

    public string Source => source;

    // ILINet's reader also takes an answer with no signal that is known, and says which it skipped.
    public bool Recognises(Table table) =>
        table.Has("signal", "report_time", "geo_value", "reference_time", "value")
        && (this == Ilinet || (table.Peek() && SignalIn(table, table.Column("signal")) is not null));

    public void Read(Table table, Intake intake)
    {
        List<Report> reports = WithRestOfNewYork([.. ReportsIn(table, intake)], table);
        var isArchive = reports
            .GroupBy(report => (report.Signal, report.Location, report.Week), report => report.Released)
            .Any(value => value.Distinct().Count() > 1);
        foreach (var (released, signal, location, week, value) in reports)
        {
            intake.Add(signal, Step.Week, location, week, value, isArchive ? released : null);
        }
    }

    private static string? CodeOf(string place) => place == RestOfNewYork ? place : UsStates.CodeOf(place);

    // Delphi gives New York only for weeks in which both the city and the rest of the state report. In other weeks the
    // rest stands for it, as it always does in CDC's own export.
    private static List<Report> WithRestOfNewYork(List<Report> reports, Table table)
    {
        var state = UsStates.CodeOf("ny")!;
        var whole = reports
            .Where(report => report.Location == state && report.Value >= 0)
            .Select(report => report.Week)
            .ToHashSet();
        reports.RemoveAll(report => report.Location == RestOfNewYork && whole.Contains(report.Week));
        var weeks = reports.Where(report => report.Location == RestOfNewYork).Select(report => report.Week).ToHashSet();
        reports.RemoveAll(report => report.Location == state && weeks.Contains(report.Week));
        foreach (var week in weeks.Order())
        {
            table.Remarks.Tally("Weeks in which New York is without New York City, which did not report", week.Iso());
        }

        return reports.ConvertAll(report =>
            report.Location == RestOfNewYork ? report with { Location = state } : report
        );
    }

    private EpidataSignal? SignalIn(Table table, int column) =>
        signals.FirstOrDefault(signal => table.Is(column, signal.Name));

    private IEnumerable<Report> ReportsIn(Table table, Intake intake)
    {
        var (name, released, place) = (table.Column("signal"), table.Column("report_time"), table.Column("geo_value"));
        var (week, value, level) = (table.Column("reference_time"), table.Column("value"), table.Find("geo_type"));
        while (table.Read())
        {
            // HHS region 10 would otherwise be Delaware.
            var isStateOrNation = level is not { } column || table.Is(column, "state") || table.Is(column, "nation");
            if (SignalIn(table, name) is not { } signal)
            {
                table.Remarks.Tally("Rows skipped for signals that are not read", table.TextAt(name));
            }
            else if (table.DateAt(released) > intake.Options.Given.Date)
            {
                table.Remarks.Tally(
                    "Rows rejected because they were published after the release date",
                    table.TextAt(released)
                );
            }
            else if (!isStateOrNation || CodeOf(table.TextAt(place)) is not { } code)
            {
                intake.Skip(table.TextAt(place));
            }
            else
            {
                var number = signal.IsPercent ? LongFeed.FromPercent(table.NumberAt(value)) : table.NumberAt(value);
                yield return new(table.DateAt(released), signal.Signal, code, table.DateAt(week), number);
            }
        }
    }

    private readonly record struct Report(
        DateOnly Released,
        string Signal,
        string Location,
        DateOnly Week,
        double Value
    );
}
