using System.Text.Json;
using Bellwether.Core.Numerics;
using Bellwether.Models.Seasons;
using Bellwether.Pipeline.Planning;

namespace Bellwether.Tests.Planning;

public sealed class SeasonTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2025-10-08");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task It_needs_no_training_begins_with_the_short_forecast_and_has_the_outlooks_peak()
    {
        await IngestWintersAsync();

        var season = (await _sandbox.RunAsync("season d --target flu-admissions --location A --format json")).Json.At(
            "seasons.0"
        );
        var forecast = (
            await _sandbox.RunAsync("forecast d --target flu-admissions --model prior --location A --format json")
        ).Json.At("forecasts.0");

        var medians = season.ItemsAt("periods").Select(period => period.NumberAt("quantiles.11")).ToList();
        Assert.Equal(forecast.TextAt("horizons.3.quantiles"), season.TextAt("periods.3.quantiles"));
        Assert.InRange(medians[4] / medians[3], 0.8, 1.6);
        Assert.Equal(forecast.TextAt("outlook.peak"), season.TextAt("peak"));
        Assert.InRange(On(season.TextAt("peak.medianDate")), On("2026-01-03"), On("2026-02-07"));
        Assert.InRange(
            season.NumberAt("earlier.0.total"),
            season.NumberAt("total.lower"),
            season.NumberAt("total.upper")
        );
    }

    [Fact]
    public async Task In_a_first_year_it_warns_and_a_total_stays_near_the_sum_of_its_parts_medians()
    {
        var rows =
            from back in Enumerable.Range(0, 8)
            let each = Math.Round(400 * Math.Exp(-0.25 * back))
            from place in Enumerable.Range(0, 31)
            select $"{(place == 0 ? "Total" : $"P{place}")},{On("2025-10-04").AddDays(-7 * back).Iso()},{(place == 0 ? 30 * each : each)}\n";
        await _sandbox.IngestAsync("d", "location,date,rsv admissions\n" + string.Concat(rows));

        var seasons = (await _sandbox.RunAsync("season d --format json")).Json.ItemsAt("seasons");

        var total = seasons.Single(season => season.TextAt("location") == "Total");
        var ofAll = seasons.Sum(season => season.NumberAt("periods.16.quantiles.11"));
        var ofTotal = total.NumberAt("periods.16.quantiles.11");
        Assert.InRange(ofTotal / (ofAll - ofTotal), 0.5, 3);
        Assert.Equal(17, total.ItemsAt("periods").Length);
        Assert.Contains("too unsure to plan by", total.TextAt("sentences"));
        Assert.Contains(
            "too unsure to plan by",
            (await _sandbox.RunAsync("beds d --format json")).Json.TextAt("warnings")
        );
    }

    [Fact]
    public async Task A_bulletins_sum_of_beds_warns_of_a_first_year_and_its_briefing_counts_no_total()
    {
        var rows =
            from back in Enumerable.Range(0, 8)
            let each = Math.Round(400 * Math.Exp(-0.25 * back))
            from place in "A B Total".Split(' ')
            let count = place == "Total" ? 2 * each : each
            select $"{place},{On("2025-10-04").AddDays(-7 * back).Iso()},{count},{count}\n";
        await _sandbox.IngestAsync("d", "location,date,rsv admissions,flu admissions\n" + string.Concat(rows));
        await _sandbox.RunAsync("forecast d --target all --model prior");

        await _sandbox.RunAsync($"report d --out {_sandbox.PathOf("plan.html")}");

        var bulletin = await File.ReadAllTextAsync(_sandbox.PathOf("plan.html"), Cancel);
        Assert.Contains("RSV admissions. There is under a year of data.", bulletin);
        Assert.Contains("growth is likely in 2 of 2 locations", bulletin);
    }

    [Fact]
    public async Task The_draws_of_a_total_are_the_sums_of_its_parts()
    {
        await IngestWintersAsync();
        using var archives = _sandbox.OpenArchives();
        var request = new SeasonRequest(new("d", "flu-admissions"));
        var prepared = await new Planner(archives, new(archives)).PrepareAsync(request.Forecast, Cancel);
        var plan = Planner.Plan(prepared, prepared.Locations, request, Cancel);

        var parts = plan.Sums.PartsOf("A").Select(part => plan.CourseOf(part).Draws).ToList();

        Assert.Equal(2, parts.Count);
        Assert.All(plan.CourseOf("A").Draws.Zip(Draws.Sum(parts)), pair =>
            Assert.Equal(pair.First[20..], pair.Second[20..])
        );
    }

    [Theory]
    [InlineData("--to 2027-02-06", 70)]
    [InlineData("--to 2025-10-18", 2)]
    public async Task The_CSV_has_23_quantiles_of_each_week_to_the_date(string to, int weeks)
    {
        await IngestWintersAsync();

        var lines = (
            await _sandbox.RunAsync($"season d --target flu-admissions --location A --format csv {to}")
        ).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(
            ("target,location,target_end_date,output_type,output_type_id,value", 1 + 23 * weeks),
            (lines[0], lines.Length)
        );
        Assert.Contains(
            "here, to 2027-02-06",
            (await _sandbox.TryAsync("season d --target flu-admissions --to 2027-02-13")).Error
        );
    }

    [Fact]
    public async Task Data_that_paused_last_spring_give_a_season_from_earlier_years_and_say_so()
    {
        await IngestWintersAsync(last: "2025-05-03");

        var outcome = await _sandbox.RunAsync("season d --target flu-admissions --location A --as-of 2025-10-08");

        Assert.Contains("Its data end on 2025-05-03", outcome.Output);
        Assert.Contains("rest on earlier years alone", outcome.Error);
    }

    [Fact]
    public async Task Beds_add_up_across_diseases_by_age_and_against_one_capacity()
    {
        await IngestWintersAsync();
        await _sandbox.IngestAsync("d", "location,capacity\nA,100000\n");

        var beds = (await _sandbox.RunAsync("beds d --format json")).Json.ItemsAt("beds");

        var own = beds[0].ItemsAt("diseases").Select(disease => disease.NumberAt("most.median")).ToList();
        Assert.Equal((3, 2), (beds.Length, own.Count));
        Assert.InRange(beds[0].NumberAt("together.most.median"), 1.05 * own.Max(), 0.95 * own.Sum());
        Assert.Equal(0, beds[0].NumberAt("together.chanceOverCapacity"));
    }

    [Fact]
    public async Task Less_vaccination_of_one_group_adds_to_it_directly_and_to_the_other_by_spread()
    {
        await IngestWintersAsync();
        await _sandbox.IngestAsync(
            "d",
            "location,date,flu coverage\nA,2024-10-31,30\nA,2024-11-30,40\nA,2024-12-31,45\n",
            "--step month"
        );

        var impacts = (await ScenarioAsync("--change coverage:65+=-10pt --effectiveness 50%"))
            .ItemsAt("impacts")
            .Select(impact => impact.At("outcomes.0"))
            .ToList();

        var (whole, young, old) = (impacts[0], impacts[1], impacts[2]);
        Assert.Equal(0, young.NumberAt("direct.median"));
        Assert.True(young.NumberAt("indirect.upper") < 0);
        Assert.Equal(old.NumberAt("direct.median"), whole.NumberAt("direct.median"));

        // Late in the campaign it is (1 − 0.39·0.5)/(1 − 0.49·0.5), or 6.6% more.
        Assert.InRange(-old.NumberAt("direct.median") / old.NumberAt("unchanged.median"), 0.05, 0.066);
    }

    [Fact]
    public async Task Changes_go_together_each_between_its_dates_and_the_released_fields_come_first()
    {
        await IngestWintersAsync();
        const string Closure = "--location A --over season --change transmission=-10%@2025-11-17..2025-12-14";

        var (alone, both) = (
            await ScenarioAsync(Closure),
            await ScenarioAsync($"{Closure} --change campaign=-28d --coverage 45% --effectiveness 50%")
        );

        Assert.Equal(
            ["changes", "warnings", "differences", "unchanged", "scenario"],
            alone.EnumerateObject().Take(5).Select(field => field.Name)
        );
        Assert.Equal(
            "transmission -10% from 2025-11-17 until 2025-12-14; campaign 28 days earlier",
            both.TextAt("title")
        );
        Assert.Equal(
            "2025-11-22",
            alone.ItemsAt("differences").First(row => row.NumberAt("difference") != 0).TextAt("targetEndDate")
        );
        Assert.InRange(
            alone.NumberAt("impacts.0.shareAverted.median"),
            0.05,
            both.NumberAt("impacts.0.shareAverted.median")
        );
        Assert.True(
            alone.NumberAt("impacts.0.peak.shift.upper") > 0 && alone.NumberAt("impacts.0.beds.averted.median") > 0
        );
    }

    [Theory]
    [InlineData("--over season --change transmission=-5", "cannot be -5")]
    [InlineData("--change coverage=-50pt --coverage 40% --effectiveness 50%", "Coverage cannot go from 40% to -10%")]
    [InlineData("--change coverage=-10pt --effectiveness 50%", "The vaccine's coverage in")]
    [InlineData("--change coverage=-10pt --coverage 0.4 --effectiveness 50%", "is a percentage")]
    [InlineData("--change effectiveness=+60pt --coverage 40% --effectiveness 50%", "cannot be 110%")]
    [InlineData("--change coverage:elders=-5pt --coverage 40% --effectiveness 50%", "Unknown group 'elders'")]
    [InlineData("--over season --change transmission=-5%@2025-12-01..2025-11-01", "before it starts")]
    [InlineData("--over season --change mobility=-5%", "over the short forecast alone")]
    public async Task Nonsense_is_refused_with_its_cause(string flags, string cause)
    {
        await IngestWintersAsync();

        Assert.Contains(
            cause,
            (await _sandbox.TryAsync($"scenario d --target flu-admissions --location A {flags}")).Error
        );
    }

    [Fact]
    public async Task A_change_after_the_end_and_a_stale_forecast_are_named()
    {
        await IngestWintersAsync();
        _sandbox.Clock.Advance(TimeSpan.FromDays(14));

        var result = await ScenarioAsync("--location A --over forecast --change transmission=-20%@2026-01-05");

        Assert.Contains("starts on 2026-01-05, too late to show by 2025-11-15", result.TextAt("warnings"));
        Assert.StartsWith("It makes no difference", result.TextAt("impacts.0.sentences.0"));
        Assert.True(result.At("stale").GetBoolean());
    }

    private async Task<JsonElement> ScenarioAsync(string flags) =>
        (await _sandbox.RunAsync($"scenario d --target flu-admissions --format json {flags}")).Json;

    // Six simulated winters in two age groups. Flu peaks in the second half of January, and RSV eight weeks before.
    private Task<Support.Outcome> IngestWintersAsync(string last = "2025-10-04")
    {
        var random = new Random(1);
        var rows =
            from age in "0-64 65+".Split(' ')
            from back in Enumerable.Range(0, 312)
            let date = On(last).AddDays(-7 * back)
            select $"A,{date.Iso()},{age},{Wave(date, "2026-01-20")},{Wave(date, "2025-11-25")}\n";
        return _sandbox.IngestAsync(
            "d",
            "location,date,age,flu admissions,rsv admissions\n" + string.Concat(rows),
            "--group-column age"
        );

        double Wave(DateOnly date, string peak)
        {
            var years = date.DaysSince(On(peak)) / 365.25;
            var (winter, weeks) = (Math.Round(years), 52 * (years - Math.Round(years)));
            return Math.Round(
                (
                    20
                    + 500
                        * (1 + 0.3 * Math.Sin(2 * winter))
                        * Math.Exp(-Math.Pow((weeks + Math.Cos(3 * winter)) / 6, 2))
                ) * Math.Exp(0.08 * random.NextNormal())
            );
        }
    }
}
