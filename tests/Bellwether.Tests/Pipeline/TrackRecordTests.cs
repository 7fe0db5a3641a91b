using System.Text.Json;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Scoring;
using Bellwether.Formats.Hubverse;

namespace Bellwether.Tests.Pipeline;

public class TrackRecordTests
{
    [Fact]
    public async Task Scores_appear_as_the_truth_arrives_and_change_when_it_is_revised()
    {
        using var sandbox = new Sandbox("2026-01-14");
        await sandbox.IngestAsync("d", "location,date,flu\nA,2026-01-03,10\nA,2026-01-10,10\n");
        await sandbox.RunAsync("forecast d --target flu");
        Assert.Empty((await ScoresAsync()).ItemsAt("models"));

        // The forecast is 10 at every level, so its WIS is its absolute error.
        Assert.Equal((1, 4), await ScoreAfterAsync("A,2026-01-17,14"));

        // That revision shows that a newest week is incomplete, so the next one waits.
        Assert.Equal((1, 7), await ScoreAfterAsync("A,2026-01-17,17\nA,2026-01-24,7"));
        Assert.Equal(7, (await ScoresAsync("?location=A")).NumberAt("models.0.scores.wis"), 9);

        async Task<JsonElement> ScoresAsync(string query = "")
        {
            await using var api = await sandbox.ServeAsync();
            return await api.GetAsync($"datasets/d/scores{query}");
        }

        async Task<(double Tasks, double Wis)> ScoreAfterAsync(string rows)
        {
            sandbox.Clock.Advance(TimeSpan.FromDays(7));
            await sandbox.IngestAsync("d", $"location,date,flu\n{rows}\n", "--step week");
            var scores = (await ScoresAsync()).At("models.0.scores");
            return (scores.NumberAt("tasks"), Math.Round(scores.NumberAt("wis"), 9));
        }
    }

    [Fact]
    public async Task The_nightly_refresh_stores_the_scores()
    {
        using var sandbox = new Sandbox("2026-01-21");
        await sandbox.IngestAsync(
            "d",
            "as_of,location,date,flu\n2026-01-14,A,2026-01-03,10\n2026-01-14,A,"
                + "2026-01-10,10\n2026-01-21,A,2026-01-17,14\n"
        );
        await sandbox.RunAsync("forecast d --target flu --as-of 2026-01-14");

        await sandbox.RunAsync("refresh");

        using var archives = sandbox.OpenArchives();
        Assert.Equal(
            4,
            (await archives.Scores.FindAsync("d", "flu", Step.Week, Cancel))!.Models.Single().Scores.Wis,
            9
        );
    }

    [Fact]
    public async Task Another_teams_file_is_scored_beside_the_baseline_of_its_day_with_nearly_equal_levels_as_one()
    {
        using var sandbox = new Sandbox("2026-01-21");
        await sandbox.IngestAsync(
            "d",
            "as_of,location,date,flu-admissions\n2026-01-14,06,2026-01-03,10\n2026-01-14,06,"
                + "2026-01-10,10\n2026-01-21,06,2026-01-17,14\n"
        );
        var rows = Quantiles
            .Levels.Select(Text.Exact)
            .Append("0.15000000000000002")
            .Select(level => $"2026-01-17,wk inc flu hosp,0,2026-01-17,6,quantile,{level},13\n");
        sandbox.Write(
            "2026-01-17-other-team.csv",
            $"{string.Join(',', HubRow.UsualColumns)}\n{string.Concat(rows)}2026-01-17,wk inc flu "
                + "hosp,1,2026-01-24,6,quantile,0.5,13"
        );

        var outcome = await sandbox.RunAsync("score d @2026-01-17-other-team.csv");

        Assert.Matches(@"other-team +1 +0\.25 ", outcome.Output);
        Assert.Contains("1 forecast without all 23 quantiles", outcome.Error);
    }

    [Fact]
    public void Models_are_compared_on_shared_tasks_only_with_the_count()
    {
        var table = new ScoreTable(
            HistoryOf(Released("2026-02-04", "flu", Weekly("2026-01-10", 100, 100, 100, 100))).AsOf(On("2026-02-04")),
            "flu",
            Step.Week,
            null
        );
        Add("a", horizon: 0, wis: 5);
        Add("b", horizon: 0, wis: 5);
        Add("b", horizon: 3, wis: 25);
        Add("c", horizon: 1, wis: 1);

        var record = table.ToRecord(against: "b");

        Assert.Equal(new Matchup("a", "b", 1, 1, 1), Assert.Single(record.Pairs));
        Assert.Equal(
            [("a", 1, 1), ("b", 2, 1), ("c", 1, null)],
            record.Models.Select(each => (each.Model, each.Scores.Tasks, each.RelativeWis))
        );

        void Add(string model, int horizon, double wis) =>
            table
                .CardOf(model)
                .Add(
                    On("2026-01-10"),
                    "06",
                    new(
                        horizon,
                        On("2026-01-10").AddDays(7 * horizon),
                        new(Enumerable.Repeat(100 + wis, Quantiles.Count))
                    )
                );
    }
}
