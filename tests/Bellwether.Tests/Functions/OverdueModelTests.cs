using Bellwether.Pipeline.Queries;

namespace Bellwether.Tests.Functions;

public sealed class OverdueModelTests : IDisposable
{
    internal const string Train =
        "train d --model deepcovid --target cases --set bootstraps=4 --set horizon=3 --set explain-origins=0";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_model_is_overdue_from_the_eighth_day_until_it_is_retrained()
    {
        await using var publisher = new Loopback(Loopback.File(CasesUpTo(_sandbox.Clock.Today())));
        await _sandbox.RunAsync($"ingest d {publisher.Address}cases.csv");
        await _sandbox.RunAsync(Train);

        Assert.Empty(await OverdueAfterAsync(days: 7));
        Assert.Equal(["deepcovid"], await OverdueAfterAsync(days: 1));

        await _sandbox.IngestAsync("d", CasesUpTo(_sandbox.Clock.Today()));
        await _sandbox.RunAsync($"{Train} --promote --force");
        Assert.Empty(await OverdueAfterAsync(days: 0));
    }

    [Fact]
    public async Task A_model_whose_files_have_stopped_coming_has_nothing_new_to_learn()
    {
        await _sandbox.IngestAsync("d", CasesUpTo(_sandbox.Clock.Today()));
        await _sandbox.RunAsync(Train);

        Assert.Empty(await OverdueAfterAsync(days: 30));
    }

    internal static string CasesUpTo(DateOnly last) =>
        "location,date,cases\n"
        + string.Concat(
            Enumerable.Range(0, 30).Select(back => $"39001,{last.AddDays(-back).Iso()},{12 + back * 7 % 5}\n")
        );

    private async Task<IEnumerable<string>> OverdueAfterAsync(int days)
    {
        _sandbox.Clock.Advance(TimeSpan.FromDays(days));
        using var archives = _sandbox.OpenArchives();
        var health = await Health.OfAsync(archives, detailed: true, Cancel);
        return health.Datasets![0].Models.Where(model => model.Overdue).Select(model => model.Model.Value);
    }
}
