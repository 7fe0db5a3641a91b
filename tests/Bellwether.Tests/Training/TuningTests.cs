using Bellwether.Training.Tuning;

namespace Bellwether.Tests.Training;

public class TuningTests
{
    private const string Tune = "tune d --model pooled --target flu-admissions --set batches=20";

    [Fact]
    public void The_search_gets_nearer_a_known_minimum_than_random_draws_do()
    {
        var (guided, blind) = (0.0, 0.0);
        for (var seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            List<(double[] Point, double Loss)> tried = [];
            while (tried.Count < 25)
            {
                tried.Add(BayesianSearch.Next(tried, 3, random) is var point ? (point, Bowl(point)) : default);
            }

            guided += tried.Min(trial => trial.Loss);
            blind += Enumerable
                .Range(0, 25)
                .Min(_ => Bowl([random.NextDouble(), random.NextDouble(), random.NextDouble()]));
        }

        Assert.True(guided < blind / 5, $"{guided} against {blind}");

        static double Bowl(double[] point) =>
            Math.Pow(point[0] - 0.3, 2) + Math.Pow(point[1] - 0.8, 2) + Math.Pow(point[2] - 0.5, 2);
    }

    [Fact]
    public async Task A_resumed_search_ends_as_an_unbroken_one_and_its_answer_is_a_config_file()
    {
        using var sandbox = new Sandbox();
        await sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 3, weeks: 40).Csv(releases: 2));

        var unbroken = await sandbox.RunAsync($"{Tune} --trials 7 --journal @a.json");
        await sandbox.RunAsync($"{Tune} --trials 3 --journal @b.json");
        await sandbox.RunAsync($"{Tune} --trials 7 --journal @b.json");

        Assert.Equal(File.ReadAllText(sandbox.PathOf("a.json")), File.ReadAllText(sandbox.PathOf("b.json")));
        sandbox.Write("best.conf", unbroken.Output);
        var best = Json.Read<Journal>(File.ReadAllBytes(sandbox.PathOf("a.json"))).Best.Loss!.Value;
        Assert.Contains(
            $"Validation loss: {Text.Readable(best)}",
            (await sandbox.RunAsync("train d --model pooled --target flu-admissions --config @best.conf")).Output
        );
        Assert.Contains("another search", (await sandbox.TryAsync($"{Tune} --seed 5 --journal @a.json")).Error);
    }
}
