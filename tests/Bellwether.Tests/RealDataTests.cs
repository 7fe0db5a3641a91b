using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;
using Bellwether.Models;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Tests;

/// <summary>
/// Checks against the publishers' real files and the hubs' own scores. They are skipped where the data are absent.
/// </summary>
public class RealDataTests
{
    private const string Arena = "respiratory/arenas/flu-2024";

    [Theory]
    [InlineData("FluSight-ensemble")]
    [InlineData("FluSight-baseline")]
    public void Our_WIS_of_a_real_submission_is_the_hubs(string team)
    {
        var truth = Truth();
        var forecasts = Rows(
                $"formats/flusight/2025-01-11-{team}.csv.gz",
                "target",
                "output_type",
                "location",
                "horizon",
                "value"
            )
            .Where(row => row is ["wk inc flu hosp", "quantile", ..])
            .ToLookup(row => (row[2], row[3]), row => Number(row[4]));
        var published = TeamScores(team).Where(row => row.ReferenceDate == On("2025-01-11")).ToList();

        Assert.Equal(52 * 4, published.Count);
        Assert.All(published, row =>
        {
            var score = Score.Of(
                new Quantiles(forecasts[(row.Location, Text.Exact(row.Horizon))]),
                truth[(row.Location, row.ReferenceDate.AddDays(7 * row.Horizon))]
            );
            Assert.Equal(row.Wis, score.Wis, 1e-3);
            Assert.Equal(row.LogWis, score.LogWis, 1e-5);
        });
    }

    [Fact]
    public void Our_baseline_scores_within_three_percent_of_FluSights()
    {
        var (history, truth) = (HistoryOf(Read("respiratory/admissions.csv.gz").Releases), Truth());
        var (baseline, published) = (
            LoadedModel.Untrained("test", "baseline", "flu-admissions", Step.Week),
            TeamScores("FluSight-baseline").ToList()
        );

        var ours = published
            .GroupBy(row => row.ReferenceDate)
            .Sum(round =>
            {
                var forecasts = baseline
                    .Run(history.AsOf(round.Key.AddDays(-1)), explain: false)
                    .Forecasts.ToDictionary(forecast => forecast.Location);
                return round.Sum(row =>
                    forecasts[row.Location].Horizons[row.Horizon] is var horizon
                        ? Score.Of(horizon.Quantiles, truth[(row.Location, horizon.TargetEndDate)]).Wis
                        : 0
                );
            });

        Assert.InRange(ours / published.Sum(row => row.Wis), 0.97, 1.03);
    }

    [Theory]
    [InlineData("formats/nhsn-2025-06-04.csv.gz", "rsv-admissions", 53)]
    [InlineData("formats/nssp.csv.gz", "flu-ed-share", 50)]
    [InlineData("formats/fluview-ILINet.csv.gz", "ili", 50)]
    [InlineData("covid-2020/jhu/time_series_covid19_confirmed_global.csv.gz", "cumulative-cases", 200)]
    [InlineData("covid-2020/jhu/time_series_covid19_deaths_US.csv.gz", "cumulative-deaths", 53)]
    [InlineData("covid-2020/covidtracking/all-states-history.csv.gz", "ventilated", 30)]
    [InlineData("covid-2020/oxcgrt/h7_vaccination_policy.csv.gz", "policy-vaccination-policy", 240)]
    [InlineData("covid-2020/descartes/DL-us-samples.csv.gz", "mobility-samples", 51)]
    [InlineData("covid-2020/mobility/google-states.csv.gz", "retail-and-recreation", 51)]
    public void A_real_file_is_read(string path, string signal, int leastLocations) =>
        Assert.InRange(
            Read(path).SeriesIn(signal).Values.Count(series => series.Newest is not null),
            leastLocations,
            260
        );

    [Theory]
    [InlineData("cumulative-cases", "12", "2021-06-04", -40_527, "falling-total")]
    [InlineData("cumulative-deaths", "34", "2020-06-25", 1877, "backlog")]
    public void Cleaning_finds_the_known_faults_in_the_New_York_Times_totals(
        string signal,
        string state,
        string date,
        double raw,
        string kind
    )
    {
        var cleaned = HistoryOf(Read("covid-2020/nyt/us-states.csv.gz").Releases)
            .AsOf(On("2026-06-01"))
            .Clean(signal, Step.Day)[state];

        Assert.Contains(cleaned.Changes, change =>
            change.Date == On(date) && change.Raw == raw && change.Kind.Name() == kind
        );
    }

    private static FileContents Read(string path) =>
        Ingestion.Read(RealData(path), new(new Dataset("test"), On("2026-06-01")));

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static Dictionary<(string, DateOnly), double> Truth() =>
        Rows($"{Arena}/truth.csv.gz", "location", "target_end_date", "observation")
            .ToDictionary(row => (row[0], On(row[1])), row => Number(row[2]));

    private static IEnumerable<(
        DateOnly ReferenceDate,
        string Location,
        int Horizon,
        double Wis,
        double LogWis
    )> TeamScores(string team) =>
        Rows($"{Arena}/teams.csv.gz", "model", "reference_date", "location", "horizon", "wis", "log_wis")
            .Where(row => row[0] == team)
            .Select(row => (On(row[1]), row[2], (int)Number(row[3]), Number(row[4]), Number(row[5])));

    private static IEnumerable<string[]> Rows(string path, params string[] names)
    {
        using var file = File.OpenRead(RealData(path));
        using var table = new Table(path, file, Mapping.None);
        var columns = names.Select(name => table.Column(name)).ToList();
        while (table.Read())
        {
            yield return [.. columns.Select(table.TextAt)];
        }
    }
}
