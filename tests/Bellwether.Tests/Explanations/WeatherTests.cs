using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Training.Tasks;

namespace Bellwether.Tests.Explanations;

/// <summary>Simulated monthly cases that follow the rain two months later. The temperature is noise.</summary>
public class WeatherTests
{
    private const int Months = 120;

    [Fact]
    public void Weather_that_leads_is_named_and_weather_that_is_only_read_stays_in_the_figures()
    {
        var explanations = Explained().Explanations;
        var sentences = explanations.Select(each => string.Join(' ', each.Sentences)).ToList();

        Assert.InRange(sentences.Count(text => text.Contains("rainfall")), 8, 12);
        Assert.DoesNotContain(sentences, text => text.Contains("temperature") || text.Contains("weather"));
        Assert.All(explanations, each =>
        {
            var horizon = each.Figures.Parsed().At("horizons.0");
            var parts = horizon.GetProperty("contributions").EnumerateObject();
            Assert.NotEqual(0, horizon.NumberAt("contributions.unproven-weather"));
            AssertClose(horizon.NumberAt("change"), parts.Sum(part => part.Value.GetDouble()), 1e-4);
        });
    }

    private static Run Explained()
    {
        var random = new Random(1);
        List<Release> releases = [];
        foreach (var code in Enumerable.Range(1, 12).Select(number => $"R{number:00}"))
        {
            var rain = Draws(random);
            var cases = Draws(random)
                .Select((noise, month) => Math.Round(300 * Math.Exp(0.5 * rain[Math.Max(0, month - 2)] + 0.1 * noise)));
            Add("cases", cases);
            Add("rainfall", rain.Select(value => 150 + 30 * value));
            Add("temperature", Draws(random).Select(value => 25 + value));

            void Add(string signal, IEnumerable<double> values) =>
                releases.Add(Released("2026-01-05", signal, Monthly("2016-01-31", [.. values]), code));
        }

        var snapshot = HistoryOf("none", releases).AsOf(On("2026-01-05"));
        var recipe = new Recipe("pooled", "cases", Settings: Set("networks=2", "batches=300")) { Horizon = 1 };
        return LoadedModel.From(Trainers.Train(snapshot, recipe, null, Cancel).Version).Run(snapshot);
    }

    private static double[] Draws(Random random) => [.. Enumerable.Range(0, Months).Select(_ => random.NextNormal())];
}
