using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Models;

public class ExtremeDataTests
{
    // How many places and weeks, the population of each, and its count on a day that is so many before the last.
    private static readonly Dictionary<string, (int Places, int Weeks, double People, Func<int, double> Count)> Shapes =
        new()
        {
            ["all zeros"] = (4, 30, 1e5, _ => 0),
            ["one location"] = (1, 30, 1e6, Wave),
            ["eight weeks"] = (4, 8, 1e6, Wave),
            ["a spike in the past"] = (4, 30, 1e5, back => back == 40 ? 1e7 : back % 3),
            ["a spike at the end"] = (4, 30, 1e5, back => back == 0 ? 1e7 : back % 3),
            ["millions"] = (4, 30, 1.4e9, back => 1e5 * Wave(back)),
            ["more than its people"] = (4, 30, 1e3, back => 1e5 * Wave(back)),
        };

    public static TheoryData<string, string, string> Cases { get; } =
    [
        .. from model in ModelCatalog.All
        from step in model.Steps
        from shape in Shapes.Keys
        select (model.Name, step.Name(), shape),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_model_gives_sound_quantiles_or_a_clear_refusal(string model, string step, string shape)
    {
        var (recipe, (places, weeks, people, count)) = (
            Outbreaks.Quick(model, Text.ParseName<Step>(step, "step")),
            Shapes[shape]
        );
        var (last, codes) = (On("2026-01-17"), Enumerable.Range(1, places).Select(number => $"P{number}").ToList());
        // By month, each week of the shape is stretched to a month.
        var days = weeks * (recipe.Step == Step.Month ? 31 : 7);
        var daily = Series.Build(last.AddDays(1 - days), last, Step.Day, date => count(last.DaysSince(date)));
        var snapshot = HistoryOf([
                new PlacesRelease(Sources.Table, default, [.. codes.Select(code => new Place(code, null, people))]),
                new ThresholdsRelease(
                    "weekly-publisher",
                    default,
                    [.. codes.Select(code => new Threshold("", code, [1, 10, 100, 1000]))]
                ),
                .. new[] { "cases", "deaths", "flu-admissions", "dengue-cases" }.Select(signal => new SeriesRelease(
                    Sources.Table,
                    new(last),
                    signal,
                    Step.Day,
                    codes.ToDictionary(code => code, _ => daily)
                )),
            ])
            .AsOf(last);

        var forecasts = 0;
        var fault = Record.Exception(() =>
        {
            var run = LoadedModel.From(Trainers.Train(snapshot, recipe, null, Cancel).Version).Run(snapshot);
            Assert.Equal(places, run.Forecasts.Count + run.Header.Withheld.Count);
            forecasts = run.Forecasts.Count;
            Assert.All(run.Header.Withheld, withheld => Assert.Matches("needs|cannot", withheld.Reason));
            Assert.DoesNotMatch("NaN|∞|Infinity", JsonOf(run));
            Assert.All(run.Forecasts.Select(forecast => forecast.Class).OfType<ClassForecast>(), classes =>
                Assert.Equal(1, classes.Probabilities.Sum(), 6)
            );

            // Finite is not enough: no quantile may be absurdly far above everything that was seen.
            var seen = snapshot.Published(recipe.Target, run.Header.Step)["P1"].Known.Concat(daily.Known);
            var ceiling = 1000 * (10 + seen.Max(point => point.Value));
            Assert.All(run.Forecasts.SelectMany(forecast => forecast.Horizons), horizon =>
            {
                Assert.Equal(horizon.Quantiles.Values.Order(), horizon.Quantiles.Values);
                Assert.All(horizon.Quantiles.Values, value => Assert.InRange(value, 0, ceiling));
                Assert.True(shape != "all zeros" || horizon.Median < 1, $"The median is {horizon.Median}.");
            });
        });

        Assert.True(
            fault is null || (fault is BellwetherException && fault.Message.Contains("needs")),
            fault?.ToString()
        );
        Assert.True(MayRefuse(model, step, shape) || forecasts == places, $"{forecasts} forecasts. {fault?.Message}");
    }

    private static bool MayRefuse(string model, string step, string shape) =>
        (model, step, shape) switch
        {
            ("pooled" or "seir" or "deepcovid" or "adapted", not "day", "eight weeks") => true,
            ("adapted", not "day", "one location") => true,
            ("seir", _, "all zeros") => true,
            ("seir", _, "a spike in the past" or "a spike at the end" or "more than its people") => true,
            ("seir", "week", "millions") => true,
            ("deepcovidnet", _, "one location") or ("deepcovidnet", "week", "eight weeks") => true,
            _ => false,
        };

    private static double Wave(int back) => Math.Round(30 + 20 * Math.Sin(back / 15.0) + back * 7 % 5);
}
