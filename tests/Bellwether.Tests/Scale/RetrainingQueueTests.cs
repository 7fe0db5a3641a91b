using Bellwether.Storage.Backends;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Tests.Scale;

public class RetrainingQueueTests(Azurite azurite)
{
    [Fact]
    public async Task Forty_diseases_by_two_workers_of_which_one_is_killed_get_the_versions_that_one_gives()
    {
        using Sandbox queued = new("2026-02-01"),
            alone = new("2026-02-01");
        var diseases = Enumerable
            .Range(0, 40)
            .Select(i =>
                (
                    $"pox{(char)('a' + i / 26)}{(char)('a' + i % 26)}-cases",
                    new Story(i, Step.Week, places: 1, periods: 30)
                )
            );
        await alone.IngestAsync("d", Story.Csv([.. diseases]), "--backdate 1");
        await alone.RunAsync("train d --model seasonal --target all --as-of 2026-01-20");
        await alone.RunAsync($"store copy {queued.Environment[Stores.Variable] = azurite.NewAccount()}");

        Assert.Equal("Queued 40 jobs.", (await queued.RunAsync("retrain --to-queue")).Output.Trim());
        using RunningCommand killed = new(queued, "retrain", "--from-queue", "--lease", "5"),
            other = new(queued, "retrain", "--from-queue", "--lease", "5");
        await killed.RemarksAsync("Training");
        await killed.SignalAsync("KILL");
        using var inTurn = new RunningCommand(alone, "retrain");

        Assert.All(await Task.WhenAll(other.EndAsync(), inTurn.EndAsync()), outcome =>
            Assert.True(outcome.Exit == 0, outcome.Error)
        );
        var versions = await InServiceAsync(alone);
        Assert.Equal(40, versions.Count(version => !version.StartsWith("2026-01-20", StringComparison.Ordinal)));
        Assert.Equal(versions, await InServiceAsync(queued));
    }

    [Fact]
    public async Task A_folder_has_no_queue_and_says_what_to_run()
    {
        using var sandbox = new Sandbox();

        Assert.Contains("same jobs in turn", (await sandbox.TryAsync("retrain --from-queue")).Error);
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task A_signal_stops_a_command_with_one_line_and_a_sound_store(string signal)
    {
        using var sandbox = new Sandbox("2026-02-01");
        await sandbox.IngestAsync("d", new Story(1, Step.Week).Csv());
        using var training = new RunningCommand(
            sandbox,
            "train",
            "d",
            "--model",
            "pooled",
            "--target",
            "cases",
            "--set",
            "networks=16",
            "--set",
            "hidden=512"
        );
        await training.RemarksAsync("Training");

        await training.SignalAsync(signal);
        var outcome = await training.EndAsync();

        Assert.Equal((1, "error: Stopped."), (outcome.Exit, outcome.Error.Trim().Split('\n')[^1]));
        await sandbox.RunAsync("store verify");
    }

    private static async Task<List<string>> InServiceAsync(Sandbox sandbox)
    {
        using var archives = sandbox.OpenArchives();
        return [.. (await archives.Models.PromotionsAsync("d", Cancel)).Select(promotions => promotions.InService()!)];
    }
}
