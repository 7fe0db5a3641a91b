using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Pipeline;

/// <summary>Socrata and Epidata as their documents describe them, serving simulated data.</summary>
internal sealed class FakeCdc(SimulatedSeasons seasons)
{
    public const string Preliminary = "/resource/mpgq-jmmr.json";
    public const string Final = "/resource/ua7e-t2fy.json";
    public const string Nssp = "/resource/rdmq-nq56.json";

    public const string Archive = "/epidata/v5/archive/";

    private const string EpidataHeader =
        "signal,report_time,geo_type,geo_value,age_group,fill_method,reference_time,value\n";

    private int _unordered;

    /// <summary>How many weeks before the last the archive's newest release is; null if there is no archive.</summary>
    public int? ArchiveEnds { get; set; }

    /// <summary>Whether COVID-19 and RSV are published too, with flu's values.</summary>
    public bool HasAllDiseases { get; set; }

    public Dictionary<string, List<Dictionary<string, string>>> Resources { get; } = [];

    /// <summary>Answers in place of a resource, when it returns true.</summary>
    public Func<HttpContext, bool> Interfere { get; set; } = _ => false;

    public void Publish(string resource, int weeksAgo) =>
        Resources[resource] = [
            .. seasons
                .Release(weeksAgo)
                .Select(row =>
                    resource == Nssp
                        ? new()
                        {
                            ["week_end"] = Stamp(row.Week),
                            ["geography"] = row.State.Name,
                            ["county"] = "All",
                            ["percent_visits_influenza"] = Text.Exact(Math.Round(100 * row.EdShare, 2)),
                        }
                        : new Dictionary<string, string>
                        {
                            ["weekendingdate"] = Stamp(row.Week),
                            ["jurisdiction"] = row.State.Postal,
                            ["totalconfflunewadm"] = Text.Exact(row.Admissions),
                        }
                )
                .Select(WithOtherDiseases),
        ];

    public Task AnswerAsync(HttpContext context)
    {
        var query = context.Request.Query;
        if (Interfere(context))
        {
            return Task.CompletedTask;
        }

        if (
            context.Request.Path == "/epidata/v5/snapshot/"
            && query["source"] == "fluview_ilinet"
            && query["signal"] == "ili"
        )
        {
            return context.Response.WriteAsync(EpidataHeader + string.Concat(Ilinet(query["geo_type"]!)));
        }

        if (context.Request.Path == Archive && ArchiveEnds is { } weeksAgo)
        {
            return context.Response.WriteAsync(EpidataHeader + string.Concat(Changes(query["signal"]!, weeksAgo)));
        }

        if (!Resources.TryGetValue(context.Request.Path, out var rows))
        {
            return Loopback.Status(404)(context);
        }

        // Without $order the rows come in a new order each time, and without $limit only 1,000 come.
        var ordered = rows.ToArray();
        if (!query.ContainsKey("$order"))
        {
            new Random(_unordered++).Shuffle(ordered);
        }

        return context.Response.WriteAsync(JsonOf(ordered.Skip(Number("$offset", 0)).Take(Number("$limit", 1000))));

        int Number(string name, int usual) =>
            query.TryGetValue(name, out var text) ? int.Parse(text!, CultureInfo.InvariantCulture) : usual;
    }

    private Dictionary<string, string> WithOtherDiseases(Dictionary<string, string> row)
    {
        (string Flu, string Other)[] columns =
        [
            ("totalconfflunewadm", "totalconfc19newadm"),
            ("totalconfflunewadm", "totalconfrsvnewadm"),
            ("percent_visits_influenza", "percent_visits_covid"),
            ("percent_visits_influenza", "percent_visits_rsv"),
        ];
        foreach (var (flu, other) in columns.Where(pair => HasAllDiseases && row.ContainsKey(pair.Flu)))
        {
            row[other] = row[flu];
        }

        return row;
    }

    private IEnumerable<string> Ilinet(string level) =>
        from row in seasons.Release(20)
        where level == "state" || row.State == seasons.States.First()
        let place = level == "state" ? row.State.Postal.ToLowerInvariant() : "us"
        select $"ili,2025-09-05,{level},{place},all,source,{row.Week.Iso()},{Text.Exact(100 * row.EdShare)}\n";

    // Eight releases, each with only the values that it added or changed.
    private IEnumerable<string> Changes(string signal, int lastWeeksAgo) =>
        from weeksAgo in Enumerable.Range(lastWeeksAgo, 8)
        from row in seasons.Release(weeksAgo).Except(weeksAgo < lastWeeksAgo + 7 ? seasons.Release(weeksAgo + 1) : [])
        let released = seasons.LastWeek.AddDays(4 - 7 * weeksAgo).Iso()
        let value = signal.StartsWith("pct", StringComparison.Ordinal) ? 100 * row.EdShare : row.Admissions
        select $"{signal},{released} 17:05:00,state,{row.State.Postal},"
            + $"all,source,{row.Week.Iso()},{Text.Exact(value)}\n";

    private static string Stamp(DateOnly date) => $"{date.Iso()}T00:00:00.000";
}
