using System.Text.Json;

namespace Bellwether.Tests.Pipeline;

/// <summary>Alerts on what was reported, and what becomes of an alert when its grounds go.</summary>
public sealed class AlertCorrectionTests : IDisposable
{
    private const string Jump = "date,district,cases\n2026-01-24,District A,5000\n2026-01-31,District A,9000\n";

    private readonly Sandbox _sandbox = new("2026-02-02");
    private readonly Story _story = new(1, Step.Week, places: 2, periods: 60, amplitude: 0);

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("--on unusual")]
    [InlineData("--level high")]
    public async Task A_retraction_takes_its_alert_back_and_the_receiver_is_told(string condition)
    {
        List<string> received = [];
        await using var receiver = new Loopback(async context =>
            received.Add(await new StreamReader(context.Request.Body).ReadToEndAsync(Cancel))
        );
        _sandbox.Environment["BELLWETHER_WEBHOOK_URL"] = receiver.Address;
        _sandbox.Environment["BELLWETHER_WEBHOOK_SECRET"] = "secret";
        await FireAsync(condition);

        await _sandbox.RunAsync("releases retract d --as-of 2026-02-02 --reason wrong");

        var events = received.ConvertAll(body => JsonElement.Parse(body));
        Assert.Empty(await OpenAsync());
        Assert.Equal(["fired", "cleared"], events.Select(each => each.TextAt("kind")));
        Assert.Equal(events[0].TextAt("id"), events[1].TextAt("corrects"));
        Assert.Contains("is taken back", events[1].TextAt("reason"));
    }

    [Fact]
    public async Task A_superseded_value_takes_its_alert_back()
    {
        await FireAsync("--on unusual");
        var usual = _story.Counts["District A"];

        await _sandbox.IngestAsync(
            "d",
            Jump.Replace("5000", $"{usual[^2]}").Replace("9000", $"{usual[^1]}"),
            "--supersede --force"
        );
        await _sandbox.RunAsync("refresh");

        Assert.Empty(await OpenAsync());
    }

    [Fact]
    public async Task A_withdrawn_run_takes_its_alert_back_and_gives_no_all_clear()
    {
        await FireAsync("--level high");

        await _sandbox.RunAsync($"runs withdraw d {(await OpenAsync())[0].TextAt("run")}");

        var view = (await _sandbox.RunAsync("alerts list d --format json")).Json;
        Assert.Contains("its run was withdrawn", view.TextAt("events.0.reason"));
    }

    [Fact]
    public async Task A_new_rule_does_not_inherit_the_alerts_of_its_namesake()
    {
        await FireAsync("--on unusual");

        await _sandbox.RunAsync("alerts remove d watch");
        await _sandbox.RunAsync("alerts add d --target cases --name watch --on capacity");

        Assert.Empty(await OpenAsync());
    }

    [Fact]
    public async Task A_rule_for_all_diseases_fires_on_any_case_of_one_that_came_later()
    {
        await _sandbox.IngestAsync("d", Zeros("plague", newest: 0));
        await _sandbox.RunAsync("alerts add d --target all --on any-case");
        await _sandbox.IngestAsync("d", Zeros("polio", newest: 1));

        await _sandbox.RunAsync("refresh");

        Assert.Equal(
            "In North, polio was 1 in the week to 2026-01-31.",
            Assert.Single(await OpenAsync()).TextAt("reason")
        );

        static string Zeros(string signal, int newest)
        {
            var story = new Story(0, Step.Week, places: 0) { Counts = { ["North"] = [.. new double[30], newest] } };
            return Story.Csv((signal, story));
        }
    }

    [Theory]
    [InlineData("--level high", "There are no levels")]
    [InlineData("--on capacity", "only from counts of admissions")]
    public async Task A_rule_that_can_never_fire_says_so(string condition, string reason)
    {
        await _sandbox.IngestAsync("d", _story.Csv());

        var added = await _sandbox.RunAsync($"alerts add d --target cases {condition}");

        Assert.Contains("can never fire", added.Error);
        Assert.Contains(reason, added.Error);
    }

    private async Task FireAsync(string condition)
    {
        await _sandbox.IngestAsync("d", _story.Csv(), "--as-of 2026-02-01");
        await _sandbox.IngestAsync("d", "location,low,moderate,high,very_high\nDistrict A,1,2,1000,2000\n");
        await _sandbox.IngestAsync("d", Jump, "--force");
        await _sandbox.RunAsync($"alerts add d --target cases --name watch {condition}");
        await _sandbox.RunAsync("refresh");
        Assert.Equal("District A", Assert.Single(await OpenAsync()).TextAt("location"));
    }

    private async Task<JsonElement[]> OpenAsync() =>
        (await _sandbox.RunAsync("alerts list d --format json")).Json.ItemsAt("open");
}
