using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Simlr;
using Bellwether.Training.Simlr;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Training;

public class SimlrTests
{
    private const string Gatherings = "policy-restrictions-on-gatherings";
    private static readonly string[] AsInThePaper = ["growth-weight=0", "policy-effect=false"];
    private static readonly PolicyTables Us = PolicyTables.Published[PolicyTables.Default];

    [Fact]
    public void Least_squares_recovers_the_rates_of_an_exact_SIR_and_a_tight_prior_overrules_it()
    {
        List<SirState> days = [new(9000, 500, 10_000)];
        while (days.Count < 8)
        {
            days.Add(days[^1].After(0.2 * days[^1].Contacts, 0.07 * days[^1].Infected));
        }

        var (beta, gamma) = RegionHistory.Fit(days, null, null)!.Value;

        Assert.Equal((0.2, 0.07), (Math.Round(beta, 9), Math.Round(gamma, 9)));
        Assert.Equal(9000 - days[^1].Susceptible, days[0].Week(0.2, 0.07).Cases, 1e-9);
        Assert.Equal(0.5, RegionHistory.Fit(days, new(0.5, 1e-7), null)!.Value.Beta, 1e-4);
        Assert.Null(RegionHistory.Fit([new(100, 0, 100), new(100, 0, 100)], null, null));
    }

    [Fact]
    public void Cleaning_shares_a_negative_day_with_the_next_and_caps_an_outlier()
    {
        var cleaned = RegionHistory.Clean(Daily("2020-03-01", [.. Enumerable.Repeat(100.0, 10), -5, 200, 900]));

        Assert.Equal([100, 100, 140], cleaned[10..]);
    }

    [Theory]
    [InlineData(0, 0, 0, 1)]
    [InlineData(1, 1, -1, 2)]
    [InlineData(1, -1, 0, 0)]
    [InlineData(-1, 0, 1, 2)]
    public void The_trend_table_favours_the_sum_or_else_the_latest_change(
        int oldest,
        int middle,
        int latest,
        int favoured
    ) => Assert.Equal(0.999, Us.Trend([oldest, middle, latest])[favoured]);

    [Fact]
    public void The_chance_of_a_change_sums_over_willingness_and_urgency() =>
        Assert.Equal(
            [0.01, 0.5 * 0.97 + 0.5 * 0.24, 0.5 * 0.02 + 0.5 * 0.75],
            Us.NextPolicy(weeksSinceChange: 4, [0, 0, 1]),
            (a, b) => Math.Abs(a - b) < 1e-12
        );

    [Theory]
    [InlineData("default")]
    [InlineData("CA")]
    public void The_urgency_network_gives_back_the_papers_table(string key)
    {
        var examples = PolicyTables.Published[key].Urgency!;
        var network = new UrgencyNetwork(examples, new(1));

        Assert.All(examples, row =>
            Assert.Equal(
                row.Probabilities,
                network.Predict([(float)row.Cases, (float)row.Change]).Select(p => (double)p),
                (a, b) => Math.Abs(a - b) < 0.03
            )
        );
    }

    [Fact]
    public void With_no_policy_data_it_says_so_and_follows_the_trend()
    {
        var forecast = Forecast([Cases("39")]).Forecasts[0];

        Assert.Contains("follows the trend", Assert.Single(forecast.Warnings));
        AssertClose(forecast.NewestValue * Math.Exp(0.02 * 28), forecast.Horizons[3].Median, 0.05);
        Assert.Equal((100, 4), (forecast.Samples!.Count, forecast.Samples[0].Length));
    }

    [Fact]
    public void A_change_in_the_last_week_ends_the_trend_from_the_second_week_ahead()
    {
        var run = Forecast([Cases("39"), Policy("39", tightenedOn: "2026-01-14")]);

        Assert.Equal([1, 0, 0, 0], FiguresOf(run, 0).Weeks.Select(week => Math.Round(week.TrendWeight, 2)));
        AssertClose(run.Forecasts[0].NewestValue, run.Forecasts[0].Horizons[3].Median, 0.01);
        Assert.Contains($"{Gatherings} tightened on 2026-01-14", run.Explanations[0].Sentences[2]);
    }

    [Fact]
    public void A_nation_weighs_its_regions_by_population()
    {
        var run = Forecast([
            Cases("39"),
            Cases("50"),
            Cases("US"),
            Policy("39", "2026-01-07"),
            Policy("50", "2025-06-01"),
        ]);

        Assert.Equal(648_493 / (648_493 + 11_883_304.0), FiguresOf(run, 2).Weeks[0].TrendWeight, 0.001);
    }

    [Fact]
    public void Each_expert_runs_alone()
    {
        Release[] releases = [Cases("39"), Policy("39", "2026-01-07")];
        var (trend, last) = (
            Forecast(releases, "expert=trend").Forecasts[0],
            Forecast(releases, "expert=last-week").Forecasts[0]
        );

        Assert.True(trend.Horizons[3].Median > 1.5 * trend.NewestValue);
        Assert.Equal(last.NewestValue, last.Horizons[3].Median, 1e-4);
    }

    [Fact]
    public void In_the_papers_form_tightening_next_week_ends_a_rising_trend_in_the_third_week()
    {
        var snapshot = HistoryOf(Cases("39"), Policy("39", "2025-06-01")).AsOf(On("2026-01-21"));
        var model = LoadedModel.From(
            Trainers.Train(snapshot, new("simlr", "cases", Settings: Set(AsInThePaper)), null, Cancel).Version
        );

        var result = RunScenario(new(model, snapshot, null), [new("policy", Value: 1)]);

        Assert.Equal([0, 0, -1, -1], result.Differences.Select(row => Math.Sign(row.Difference)));
        Assert.Throws<BellwetherException>(() => RunScenario(new(model, snapshot, null), [new("policy", Scale: 2)]));
    }

    [Fact]
    public void A_regions_own_policies_and_tables_replace_only_what_they_name()
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write(
            "tables.json",
            """{ "CA-AB": { "policies": ["policy-curfew"], """
                + """ "trendChange": [{ "changes": [0, 0, 1], "probabilities": [0, 0.6, 0.4] }] } }"""
        );

        var alberta = TablesFile.Load(path)["CA-AB"];

        Assert.Equal(
            ("policy-curfew", 0.6, 0.999),
            (Assert.Single(alberta.Policies!), alberta.Trend([0, 0, 1])[1], alberta.Trend([0, 0, 0])[1])
        );
        Assert.Same(PolicyTables.Published["CA"].Urgency, alberta.Urgency);
        Assert.Same(Us.Willingness, alberta.Willingness);
    }

    [Theory]
    [InlineData(
        """{ "39": { "willingness": [2], "betaPrior": { "mean": 1, "deviation": 0 } } }""",
        "39: willingness must be eight chances, for 0 to 7 weeks; 39: a prior needs"
    )]
    [InlineData(
        """{ "39": { "trendChange": [{ "changes": [0, 0, 1], "probabilities": [0.5, 0.6, 0.4] }] } }""",
        "three chances summing to 1"
    )]
    [InlineData("{\n\"39\": { \"wilingness\": [] } }", "tables.json, line 2: ")]
    public void Tables_are_checked_on_loading(string json, string message)
    {
        using var sandbox = new Sandbox();

        Assert.Contains(
            message,
            Assert.Throws<BellwetherException>(() => TablesFile.Load(sandbox.Write("tables.json", json))).Message
        );
    }

    private static SeriesRelease Cases(string location) =>
        Released(
            "2026-01-21",
            "cases",
            Series.Build(On("2025-09-01"), On("2026-01-20"), Step.Day, day =>
                20 * Math.Exp(0.02 * day.DaysSince(On("2025-10-01")))
            ),
            location
        );

    private static SeriesRelease Policy(string location, string tightenedOn) =>
        Released(
            "2026-01-21",
            Gatherings,
            Series.Build(On("2025-01-01"), On("2026-01-20"), Step.Day, day => day >= On(tightenedOn) ? 3 : 1),
            location
        );

    private static Run Forecast(Release[] releases, params string[] settings)
    {
        var snapshot = HistoryOf(releases).AsOf(On("2026-01-21"));
        return LoadedModel
            .From(
                Trainers
                    .Train(snapshot, new("simlr", "cases", Settings: Set([.. AsInThePaper, .. settings])), null, Cancel)
                    .Version
            )
            .Run(snapshot);
    }

    private static SimlrFigures FiguresOf(Run run, int location) =>
        Json.Read<SimlrFigures>(Json.Write(run.Explanations[location].Figures));
}
