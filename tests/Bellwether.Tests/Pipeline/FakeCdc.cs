using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Pipeline;

/// <summary>Socrata and Epidata as their documents describe them, serving simulated data.</summary>
internal sealed class FakeCdc(SimulatedSeasons seasons)
{
    public const string Preliminary = "/resource/mpgq-jmmr.json";
    public const string Final = "/resource/ua7e-t2fy.json";
    public const string Nssp = "/resource/rdmq-nq56.json";

    private int _unordered;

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
                ),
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
            && query["geo_type"] == "state"
        )
        {
            return context.Response.WriteAsync(
                "signal,report_time,geo_type,geo_value,age_group,fill_method,reference_time,value\n"
                    + string.Concat(
                        seasons
                            .Release(20)
                            .Select(row =>
                                $"ili,2025-09-05,state,{row.State.Postal.ToLowerInvariant()},all,source,{row.Week.Iso()},{Text.Exact(100 * row.EdShare)}\n"
                            )
                    )
            );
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

    private static string Stamp(DateOnly date) => $"{date.Iso()}T00:00:00.000";
}
