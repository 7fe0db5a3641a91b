using Bellwether.Core.Calendar;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Publishers;
using Bellwether.Pipeline.Dhis2;
using Bellwether.Storage.Releases;

namespace Bellwether.Pipeline.Fetching;

/// <summary>
/// Where the public services are, and how patiently they are asked. A token is only ever sent to its own service.
/// </summary>
internal sealed record SourceOptions(Uri Socrata, Uri Epidata, string? SocrataToken = null, string? EpidataKey = null)
{
    /// <summary>Null unless a server is set.</summary>
    public Dhis2Server? Dhis2 { get; init; }

    public int PageSize { get; init; } = 50_000;

    public int Retries { get; init; } = 4;

    /// <summary>The wait before the first retry, doubled each time, unless the service names its own.</summary>
    public TimeSpan RetryDelay { get; init; } = TimeSpan.FromSeconds(2);

    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(3);

    /// <summary>
    /// The respiratory dataset's feeds. The preliminary admissions come before the final ones, which win when both
    /// reach the same week.
    /// </summary>
    public IReadOnlyList<Feed> RespiratoryFeeds =>
        [
            SocrataFeed("nhsn-1-preliminary", $"mpgq-jmmr.json?$select={NhsnColumns}") with
            {
                Source = "nhsn",
            },
            SocrataFeed("nhsn-2-final", $"ua7e-t2fy.json?$select={NhsnColumns}") with
            {
                Source = "nhsn",
            },
            SocrataFeed(
                "nssp",
                "rdmq-nq56.json?$select=week_end,geography,county,"
                    + "percent_visits_influenza,percent_visits_covid,percent_visits_rsv&county=All"
            ),
            IlinetFeed("ilinet", "state"),
            IlinetFeed("ilinet-nation", "nation") with
            {
                Source = "ilinet",
            },
        ];

    /// <summary>What that dataset, or one whose name begins so, fetches if its places are counties.</summary>
    public Feed CountyFeed =>
        SocrataFeed(
            "nssp-counties",
            "rdmq-nq56.json?$select=week_end,geography,county,fips,hsa,"
                + "percent_visits_influenza,percent_visits_covid,percent_visits_rsv"
        );

    private static string NhsnColumns =>
        "weekendingdate,jurisdiction,totalconfflunewadm,totalconfc19newadm,totalconfrsvnewadm";

    public IReadOnlyList<Feed> BuiltInFeedsOf(Dataset dataset) =>
        dataset.Level == Level.County && dataset.Name.Value.StartsWith(UsRespiratory.Dataset, StringComparison.Ordinal)
            ? [CountyFeed]
        : dataset.Name == UsRespiratory.Dataset ? RespiratoryFeeds
        : [];

    public static SourceOptions From(Func<string, string?> environment) =>
        new(
            new(environment("BELLWETHER_SOCRATA_URL") ?? "https://data.cdc.gov/"),
            new(environment("BELLWETHER_EPIDATA_URL") ?? "https://delphi.cmu.edu/"),
            environment("BELLWETHER_SOCRATA_TOKEN"),
            environment("BELLWETHER_EPIDATA_KEY")
        )
        {
            Dhis2 = Dhis2Server.From(environment),
        };

    /// <summary>The states' reports of one signal that were published after a date.</summary>
    public Feed ArchiveOf(EpidataSignal signal, DateOnly after)
    {
        var query = $"source={signal.Source}&signal={signal.Name}&geo_type=state&report_time_query=%3E{after.Iso()}";
        return new($"archive-{signal.Signal}", new(Epidata, $"epidata/v5/archive/?{query}"), FeedProtocol.Epidata);
    }

    private Feed IlinetFeed(string name, string level) =>
        new(
            name,
            new(Epidata, $"epidata/v5/snapshot/?source=fluview_ilinet&signal=ili&geo_type={level}"),
            FeedProtocol.Epidata
        );

    private Feed SocrataFeed(string name, string resource) =>
        new(name, new(Socrata, $"resource/{resource}"), FeedProtocol.Socrata);
}
