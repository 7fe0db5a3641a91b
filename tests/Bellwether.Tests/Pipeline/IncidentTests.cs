using Bellwether.Formats.Pathogens;

namespace Bellwether.Tests.Pipeline;

/// <summary>An incident team's line list, from the file to the situation report.</summary>
public sealed class IncidentTests : IDisposable
{
    private readonly Sandbox _sandbox = new();
    private readonly DrawnOutbreak _outbreak = new(seed: 1, _ => 1.25, start: 8);

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task A_growing_list_is_growing_and_its_report_leads_with_the_situation()
    {
        await _sandbox.IngestAsync("cholera", _outbreak.Csv());
        var forecasts = (
            await _sandbox.RunAsync("forecast cholera --target cases --model prior --format json")
        ).Json.ItemsAt("forecasts");
        await _sandbox.RunAsync("report cholera --out @report.html");

        var report = await File.ReadAllTextAsync(_sandbox.PathOf("report.html"), Cancel);
        Assert.Equal(["North", "South", "Total"], forecasts.Select(each => each.TextAt("location")));
        Assert.EndsWith("growing", forecasts[2].TextAt("outlook.trend.label"));
        Assert.Matches(
            "(?s)</h1>(?!.*What needs.*Situation on).*Situation on 2026-01-21.*should "
                + "settle near.*R as observed.*>Deaths<",
            report
        );
    }

    [Fact]
    public async Task An_outbreak_whose_R_is_clearly_above_1_is_never_called_quiet()
    {
        await _sandbox.IngestAsync("cholera", new DrawnOutbreak(seed: 2, _ => 1.4, start: 4).Csv());
        await _sandbox.RunAsync("forecast cholera --target cases --model baseline");

        var report = await _sandbox.RunAsync("report cholera --out @report.html");

        Assert.Contains("It is spreading: R is about 1.", report.Output);
        Assert.Contains("Cases: R is above 1 in", await File.ReadAllTextAsync(_sandbox.PathOf("report.html"), Cancel));
    }

    [Fact]
    public async Task With_no_report_date_the_last_days_are_warned_of_and_give_no_decline()
    {
        var ingest = await _sandbox.IngestAsync("d", _outbreak.Csv(reportHeading: null));

        var run = await _sandbox.RunAsync("forecast d --target cases --model prior --location Total --format json");
        var r = await _sandbox.RunAsync("reproduction d --generation 6,3 --location Total --format csv");

        Assert.Contains("the last 10 days are taken to be incomplete", ingest.Output);
        Assert.Contains("no trend is read from them", run.Error);
        Assert.DoesNotContain("declining", run.Json.TextAt("forecasts.0.outlook.trend"));
        Assert.StartsWith("Total,2026-01-11,1.", r.Output.TrimEnd().Split('\n')[^1]);
    }

    [Fact]
    public void Several_later_dates_are_a_question()
    {
        var rows = string.Concat(
            Enumerable.Range(1, 9).Select(day => $"{day},2026-01-0{day},2026-01-1{day},2026-01-2{day}\n")
        );

        var message = Assert
            .Throws<BellwetherException>(() => ReadText($"case_id,onset,sampled,result\n{rows}"))
            .Message;

        Assert.Matches("--release-column.*sampled.*result", message);
    }

    [Fact]
    public void Outcomes_become_signals_and_one_with_no_date_is_still_counted()
    {
        var file = ReadText(
            """
            case_id,onset,hospitalised,outcome,date_of_outcome
            1,2026-01-01,yes,Dead,2026-01-03
            2,2026-01-02,no,Recovered,2026-01-06
            3,2026-01-03,yes,deceased,
            4,2026-01-04,yes,not dead,
            5,2026-01-05,no,,
            """
        );

        Assert.Equal([0, 0, 1, 0, 1], file.SeriesIn("deaths")["all"].Values.ToArray());
        Assert.Equal([1, 0, 1, 1, 0], file.SeriesIn("admissions")["all"].Values.ToArray());
        Assert.Equal(["admissions"], file.Signals.Where(signal => signal.IsDatedByOnset).Select(signal => signal.Name));
    }

    [Fact]
    public async Task The_next_list_may_tell_the_past_otherwise()
    {
        await _sandbox.IngestAsync("d", _outbreak.Csv());
        _sandbox.Clock.Advance(TimeSpan.FromDays(1));
        var rows = _outbreak.Csv().Split('\n').Where((_, line) => line != 40);

        await _sandbox.IngestAsync("d", string.Join('\n', rows) + "new,2026-01-20,North,Alive,,2026-01-22\n");

        Assert.Contains(
            "Total,2026-01-22,0",
            (await _sandbox.RunAsync("observations d --signal cases --format csv")).Output
        );
    }

    [Fact]
    public async Task A_real_diseases_rates_are_accepted_and_used_by_day_and_said_to_be_assumed()
    {
        _sandbox.Write(
            "ebola.json",
            """{ "diseases": { "EVD": { "latentDays": 11, "infectiousDays": 5, "admittedShare": 0.8, "diedShare": 0.6 } } }"""
        );
        await _sandbox.IngestAsync("ebola", DailyCases(), "--profile @ebola.json");
        await _sandbox.RunAsync("train ebola --model seir --target cases --set steps=20 --set fine-tune-steps=5");

        var outlook = (await _sandbox.RunAsync("forecast ebola --target cases --model seir --format json")).Json.At(
            "forecasts.0.outlook"
        );
        var figures = (await _sandbox.RunAsync("explain ebola --target cases --model seir --format json")).Json.At(
            "explanations.0.figures"
        );

        Assert.Contains("It is assumed, from your profile, that 60% of cases die.", outlook.TextAt("sentences"));
        Assert.InRange(outlook.NumberAt("beds.horizons.0.occupied.median"), 100, 400);
        Assert.InRange(figures.NumberAt("generationDays"), 12, 24);
    }

    [Fact]
    public async Task For_an_unknown_disease_seir_says_whose_rates_it_borrows_and_has_little_weight()
    {
        await _sandbox.IngestAsync("d", DailyCases());
        await _sandbox.RunAsync(
            "train d --model ensemble --target cases --set seir.steps=20 --set seir.fine-tune-steps=5"
        );

        var explained = await _sandbox.RunAsync("explain d --target cases --model ensemble --format json");

        var seir = explained
            .Json.ItemsAt("explanations.0.figures.members")
            .Single(member => member.TextAt("model") == "seir");
        Assert.Contains("borrow COVID-19's", explained.Error);
        Assert.InRange(seir.NumberAt("weight"), 0, 0.15);
    }

    [Theory]
    [InlineData("monkeypox-cases", "mpox")]
    [InlineData("casos-de-cólera", "cholera")]
    [InlineData("sars-cov-2-deaths", "covid")]
    [InlineData("influenza-like-illness", null)]
    public void A_disease_is_known_by_its_usual_names(string name, string? disease) =>
        Assert.Equal(disease, KnownDiseases.In(name));

    private string DailyCases() =>
        "date,district,population,cases\n"
        + string.Concat(
            _outbreak.Onsets.Select(
                (count, day) => $"{DrawnOutbreak.Cut.AddDays(day - 83).Iso()},North,900000,{(int)count / 4}\n"
            )
        );

    [Fact]
    public async Task A_rise_that_is_seen_is_not_called_quiet_though_no_R_is_known()
    {
        var today = _sandbox.Clock.Today();
        var rows = Enumerable
            .Range(0, 60)
            .Select(back => $"A,{today.AddDays(-back).Iso()},{Math.Round(900 * Math.Exp(-0.06 * back))}\n");
        await _sandbox.IngestAsync("d", "location,date,cases\n" + string.Concat(rows));
        await _sandbox.RunAsync("forecast d --target cases --model baseline");
        await using var api = await _sandbox.ServeAsync();

        var briefing = (await api.GetAsync("datasets/d/overview")).At("briefing");

        Assert.Contains("well above the week before", briefing.TextAt("highOrRising.0.text"));
    }

    [Fact]
    public async Task A_small_place_that_is_seen_to_grow_comes_before_a_large_flat_one()
    {
        var today = _sandbox.Clock.Today();
        var rows =
            from back in Enumerable.Range(0, 60)
            let date = today.AddDays(-back).Iso()
            select $"Large,{date},9000\nSmall,{date},{Math.Round(900 * Math.Exp(-0.06 * back))}\n";
        await _sandbox.IngestAsync("d", "location,date,cases\n" + string.Concat(rows));
        await _sandbox.RunAsync("forecast d --target cases --model baseline");
        await using var api = await _sandbox.ServeAsync();

        var overview = await api.GetAsync("datasets/d/overview");

        Assert.Equal("Small", overview.TextAt("locations.0.location"));
    }
}
