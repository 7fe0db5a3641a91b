using System.Net;
using System.Text.RegularExpressions;
using Bellwether.Core.Languages;
using Bellwether.Formats.Tables;

namespace Bellwether.Tests.Languages;

public sealed class LanguageTests : IDisposable
{
    private readonly Sandbox _sandbox = new("2026-01-21");

    public static TheoryData<string> Others { get; } = ["es", "fr", "pt"];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Others))]
    public void Every_message_has_a_translation_with_the_same_holes_and_none_is_left_over(string code)
    {
        var translations = Language.Named(code).Catalog.Messages;

        Assert.True(
            Messages.All.IsSubsetOf(translations.Keys),
            $"{code}.json lacks:\n{string.Join('\n', Messages.All.Except(translations.Keys))}"
        );
        Assert.Empty(translations.Keys.Except(Messages.All));
        Assert.All(translations, pair => Assert.Equal(HolesOf(pair.Key), HolesOf(pair.Value)));
        Assert.DoesNotContain(Messages.All.SelectMany(HolesOf), hole => !Regex.IsMatch(hole, @"^\{\w+\}$"));

        static IEnumerable<string> HolesOf(string message) =>
            Regex.Matches(message, @"\{[^}]*\}").Select(hole => hole.Value).Distinct().Order();
    }

    [Theory]
    [InlineData("en", "1,234|0.25|12%|2026-03-04|0 days|1 day|March 2026")]
    [InlineData("es", "1.234|0,25|12\u00a0%|04/03/2026|0 días|1 día|marzo de 2026")]
    [InlineData("fr", "1\u202f234|0,25|12\u00a0%|04/03/2026|0 jour|1 jour|mars 2026")]
    [InlineData("pt", "1.234|0,25|12%|04/03/2026|0 dias|1 dia|março de 2026")]
    public void Numbers_dates_and_plurals_are_the_languages_own(string code, string expected)
    {
        var (language, date) = (Language.Named(code), On("2026-03-04"));

        Assert.Equal(
            expected,
            string.Join(
                '|',
                language.Number(1234.4),
                language.Number(0.25),
                language.Percent(0.12),
                language.Date(date),
                language.Days(0),
                language.Days(1),
                language.Period(Step.Month, date)
            )
        );
    }

    [Theory]
    [InlineData(
        "Counts are too few: 3 in the last 4 weeks, where it takes 10.",
        "Los recuentos son demasiado bajos: 3 en 4 semanas, y hacen falta 10."
    )]
    [InlineData("No data on 3 weeks.", "No hay datos de 3 weeks.")]
    [InlineData("A method's own remark.", "(en inglés) A method's own remark.")]
    public void Stored_English_is_said_again_from_its_figures_or_is_marked(string stored, string told) =>
        Assert.Equal(told, Language.Named("es").Retell(stored));

    [Theory]
    [MemberData(nameof(Others))]
    public async Task No_English_is_left_in_a_weekly_bulletin_with_a_bad_week_alerts_a_season_and_scenarios(string code)
    {
        var lastWeek = On("2026-01-17");
        var rows =
            from place in "Norte Sur Este Lago Río".Split(' ').Index()
            from back in Enumerable.Range(place.Item == "Río" ? 20 : 0, 200)
            let wave = 20 + 300 * Math.Exp(-Math.Pow(((back + 30) % 52 - 26) / 5.0, 2))
            let value = (back, place.Item) switch
            {
                (0, "Sur") => 8 * wave,
                (0, "Este") => 0,
                (_, "Lago") => back % 9 / 8,
                _ => wave * (1 + (back * 7 + place.Index) % 5 / 20.0),
            }
            select $"{place.Item},{lastWeek.AddDays(-7 * back).Iso()},{Math.Round(value)}\n";
        await _sandbox.IngestAsync("gripe", "location,date,flu admissions\n" + string.Concat(rows), "--backdate 3");
        await _sandbox.IngestAsync("gripe", "location,capacity\nSur,900\n");
        await _sandbox.RunAsync("alerts add gripe --target flu-admissions --on unusual");
        await _sandbox.RunAsync("alerts add gripe --target flu-admissions --level moderate");
        await _sandbox.RunAsync("forecast gripe --target flu-admissions --model prior --as-of 2025-10-01");
        await _sandbox.RunAsync("refresh");
        await _sandbox.RunAsync(
            "scenario gripe --target flu-admissions --location Sur --change coverage=+10pt --change "
                + "transmission=-5% --coverage 40% --effectiveness 50% --save Uno"
        );

        var english = await TextOfBulletinAsync("gripe", "en");

        Assert.All(
            [
                "Unusually high",
                "Open alerts",
                "The season: Sur",
                "Scenarios",
                "has no forecast",
                "Beyond the short forecast",
            ],
            phrase => Assert.Contains(phrase, english)
        );
        AssertTranslated(english, await TextOfBulletinAsync("gripe", code), code);
    }

    [Theory]
    [MemberData(nameof(Others))]
    public async Task No_English_is_left_in_the_bulletin_of_a_line_list(string code)
    {
        var cases =
            from day in Enumerable.Range(0, 70)
            from each in Enumerable.Range(0, 3 + day / 3)
            select $"c{day}-{each},{On("2026-01-20").AddDays(day - 69).Iso()},{(each % 2 == 0 ? "Norte" : "Sur")},{(each % 3 == 0 ? "died" : "recovered")}\n";
        await _sandbox.IngestAsync("ebola", "case_id,date_of_onset,district,outcome\n" + string.Concat(cases));
        await _sandbox.RunAsync("refresh");

        var english = await TextOfBulletinAsync("ebola", "en");

        Assert.Contains("Situation on", english);
        AssertTranslated(english, await TextOfBulletinAsync("ebola", code), code);
    }

    [Fact]
    public async Task A_stored_run_is_served_in_any_language_with_the_same_figures()
    {
        await _sandbox.IngestAsync("d", new SimulatedSeasons(seed: 1, states: 2, weeks: 120).Csv(releases: 2));
        await _sandbox.RunAsync("forecast d --target flu-admissions --model prior");
        await using var api = await _sandbox.ServeAsync();

        var (english, french) = (
            await api.GetAsync("datasets/d/forecasts"),
            await api.GetAsync("datasets/d/forecasts?language=fr")
        );

        Assert.Equal(english.TextAt("forecasts.0.horizons"), french.TextAt("forecasts.0.horizons"));
        Assert.Equal(
            english.ItemsAt("forecasts.0.outlook.sentences").Length,
            french.ItemsAt("forecasts.0.outlook.sentences").Length
        );
        Assert.Contains(french.ItemsAt("forecasts.0.outlook.sentences"), sentence =>
            sentence.ToString().Contains("La probabilité")
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await api.Http.GetAsync("datasets/d/forecasts?language=xx", Cancel)).StatusCode
        );
    }

    // A word is English if the English bulletin has it and no translation does. Names and ids are set aside.
    private static void AssertTranslated(string english, string translated, string code)
    {
        var catalog = Language.Named(code).Catalog;
        var own = WordsOf(
            string.Join(' ', catalog.Messages.Values.Select(text => Regex.Replace(text, @"\{\w+\}", " ")))
        );
        var names = WordsOf("Norte Sur Este Lago Río Uno gripe ebola flu admissions cases deaths prior built in all");

        Assert.Empty(WordsOf(translated).Intersect(WordsOf(english)).Except(own).Except(names));
        Assert.DoesNotContain(Language.Named(code).Retell("~")[..^2], translated);
        Assert.DoesNotMatch(@"\d{4}-\d\d-\d\d", translated);
    }

    private static IEnumerable<string> WordsOf(string text) =>
        Regex.Matches(text.ToLowerInvariant(), @"\b\p{L}{2,}\b").Select(word => word.Value);

    private async Task<string> TextOfBulletinAsync(string dataset, string code)
    {
        await _sandbox.RunAsync($"report {dataset} --language {code} --out @{code}.html");
        var page = Regex.Replace(
            await File.ReadAllTextAsync(_sandbox.PathOf($"{code}.html"), Cancel),
            "<style>.*?</style>",
            "",
            RegexOptions.Singleline
        );
        return WebUtility.HtmlDecode(Regex.Replace(page, "<(?:[^>]*?aria-label='([^']*)')?[^>]*>", " $1 "));
    }
}
