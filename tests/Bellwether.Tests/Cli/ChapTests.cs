using Bellwether.Cli.Commands;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Tests.Cli;

public class ChapTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Every_future_row_gets_samples_in_its_own_spelling(bool isMonthly)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("train.csv", Rows(0, 10, withCases: true));
        sandbox.Write("historic.csv", Rows(0, 12, withCases: true));
        sandbox.Write("future.csv", Rows(12, 3, withCases: false));

        await sandbox.RunAsync("chap train @train.csv @model");
        var predicted = await sandbox.RunAsync("chap predict @model @historic.csv @future.csv @out.csv");

        var rows = (await File.ReadAllLinesAsync(sandbox.PathOf("out.csv"), Cancel))
            .Select(line => line.Split(','))
            .ToList();
        Assert.Equal(["time_period", "location", "sample_0"], rows[0][..3]);
        Assert.Equal(10, rows.Count);
        Assert.Equal([PeriodOf(12), "01"], rows[1][..2]);
        Assert.InRange(rows[1][2..].Average(cell => double.Parse(cell, provider: null)), 70, 150);
        Assert.Contains("silent has no recent counts", predicted.Error);
        Assert.False(Directory.Exists(sandbox.PathOf("store")));
        Assert.Contains(
            "not a model",
            (await sandbox.TryAsync("chap predict @train.csv @historic.csv @future.csv @out.csv")).Error
        );

        string PeriodOf(int period) =>
            isMonthly
                ? On("2023-01-01").AddMonths(period).Iso()[..7]
                : $"{On("2024-01-01").AddDays(7 * period).Iso()}/{On("2024-01-07").AddDays(7 * period).Iso()}";

        string Rows(int first, int count, bool withCases) =>
            $",time_period,location,{(withCases ? "disease_cases," : "")}rainfall,population,parent\n"
            + string.Concat(
                from place in new[] { "01", "North", "silent" }.Index()
                from period in Enumerable.Range(first, count)
                let cases = !withCases ? ""
                : place.Item == "silent" ? ","
                : $"{100 + period * 7 % 9},"
                select $"{place.Index * count + period - first},{PeriodOf(period)},{place.Item},"
                    + $"{cases}{period % 4}.5,9000,-\n"
            );
    }

    [Fact]
    public void The_MLproject_calls_the_commands_with_their_words_in_order()
    {
        var project = File.ReadAllText(Path.Combine(Repository, "infra", "chap", "MLproject"));
        var commands = ChapCommands
            .Create(new(TextWriter.Null, TextWriter.Null, _ => null, TimeProvider.System))
            .Subcommands;

        Assert.All(commands, command =>
            Assert.Contains(
                $"chap {command.Name} {string.Join(' ', command.Arguments.Select(word => $"{{{word.Name}}}"))}\"",
                project
            )
        );
    }

    [Fact]
    public async Task Seven_months_are_forecast_though_the_newest_is_blank_everywhere()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("train.csv", Months(0, 10, month => $"{100 + month % 3}"));
        sandbox.Write("historic.csv", Months(0, 12, month => month == 11 ? "" : $"{100 + month % 3}"));
        sandbox.Write("future.csv", Months(12, 7, _ => ""));
        await sandbox.RunAsync("chap train @train.csv @model");

        var predicted = await sandbox.RunAsync("chap predict @model @historic.csv @future.csv @out.csv");

        Assert.Equal((8, ""), (File.ReadLines(sandbox.PathOf("out.csv")).Count(), predicted.Error));
        Assert.Contains(
            "min_prediction_length: 1",
            File.ReadLines(Path.Combine(Repository, "infra", "chap", "MLproject"))
        );

        static string Months(int first, int count, Func<int, string> cases) =>
            "time_period,location,disease_cases\n"
            + string.Concat(
                Enumerable
                    .Range(first, count)
                    .Select(month => $"{On("2023-01-01").AddMonths(month).Iso()[..7]},North,{cases(month)}\n")
            );
    }
}
