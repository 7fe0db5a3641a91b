namespace Bellwether.Tests.Explanations;

public class OwnTrendTests
{
    // Nearly every state was rising at once, so the model could take all its momentum from the others.
    [Fact]
    public async Task A_real_rise_that_all_locations_share_is_not_said_to_pull_their_forecasts_down()
    {
        const string Options = "respiratory --model pooled --target flu-admissions --as-of 2025-01-10";
        using var sandbox = new Sandbox();
        string[] files = [RealData("respiratory/admissions.csv.gz"), RealData("respiratory/ili-history.csv.gz")];
        await sandbox.RunAsync($"ingest respiratory {string.Join(' ', files)}");
        await sandbox.RunAsync($"train {Options}");
        var observed = await sandbox.RunAsync(
            "observations respiratory --signal flu-admissions --as-of 2025-01-10 --format csv"
        );
        var rising = observed
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0], cells => cells[2])
            .Where(location =>
                HasRisenThrice([.. location.TakeLast(4).Select(cell => double.Parse(cell, provider: null))])
            )
            .Select(location => location.Key)
            .ToList();

        var ownTrends = (await sandbox.RunAsync($"explain {Options} --format json"))
            .Json.ItemsAt("explanations")
            .Where(explanation => rising.Contains(explanation.TextAt("location")))
            .Select(explanation => explanation.NumberAt("figures.horizons.0.contributions.own-trend"))
            .ToList();

        Assert.Equal(42, ownTrends.Count);
        Assert.InRange(ownTrends.Count(part => part < 0), 0, 4);
    }

    private static bool HasRisenThrice(double[] values) =>
        values.Zip(values[1..]).All(pair => pair.First < pair.Second);
}
