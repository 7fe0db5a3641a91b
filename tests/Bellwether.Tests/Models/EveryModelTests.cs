using System.Globalization;
using Bellwether.Core.Releases;
using Bellwether.Formats.Writing;
using Bellwether.Models;
using Bellwether.Training.Tasks;
using CsCheck;

namespace Bellwether.Tests.Models;

/// <summary>What holds for each registered model, at each step that it forecasts by.</summary>
public class EveryModelTests
{
    public static TheoryData<string, string> Models { get; } =
    [.. ModelCatalog.All.SelectMany(model => model.Steps, (model, step) => (model.Name, step.Name()))];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_forecast_is_the_same_whatever_is_released_later(string model, string step)
    {
        var (recipe, history, _) = Case(model, step);
        Gen.Select(Gen.Int[1, 18], Gen.Double[0.1, 10])
            .Holds(
                cases: model is "seir" or "deepcovid" or "deepcovidnet" or "ensemble" ? 3 : 5,
                (daysBack, distortion) =>
                {
                    var asOf = history.Releases.Max(release => release.Vintage.Date)!.Value.AddDays(-daysBack);
                    var known = history.Releases.Where(release => release.Vintage.IsKnownBy(asOf)).ToList();
                    var later = history
                        .Releases.Except(known)
                        .OfType<SeriesRelease>()
                        .Select(release =>
                            release with
                            {
                                Series = release.Series.ToDictionary(
                                    pair => pair.Key,
                                    pair => pair.Value.Map((_, value) => value * distortion)
                                ),
                            }
                        );
                    Release[] others =
                    [
                        new PlacesRelease(
                            Sources.Table,
                            new(asOf.AddDays(1)),
                            [new("R01", "Renamed", 5), new("01", null, 5), new("new", null, 9)]
                        ),
                        new StaticRelease(Sources.Table, new(asOf.AddDays(1)), [new("density", "R01", 1e6)]),
                        new ExclusionsRelease(
                            Sources.Table,
                            new(asOf.AddDays(1)),
                            [new(recipe.Target, "01", asOf.AddDays(-14), "later")]
                        ),
                    ];

                    Assert.NotEmpty(later);
                    Assert.Equal(
                        Forecast(HistoryOf(known).AsOf(asOf), recipe),
                        Forecast(HistoryOf([.. known, .. later, .. others]).AsOf(asOf), recipe)
                    );
                }
            );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_exported_model_agrees_with_the_trainers(string model, string step)
    {
        var (recipe, _, snapshot) = Case(model, step);
        var (version, inTrainer) = Trainers.Train(snapshot, recipe, null, Cancel);

        var (expected, served) = (QuantilesOf(inTrainer), QuantilesOf(LoadedModel.From(version)));

        Assert.True(expected.Count >= 8 * 4 && expected.Count == served.Count);
        Assert.All(expected.Zip(served), pair => AssertClose(pair.First, pair.Second, 1e-4));

        List<double> QuantilesOf(LoadedModel loaded) =>
            [
                .. loaded
                    .Run(snapshot)
                    .Forecasts.SelectMany(forecast =>
                        forecast.Class?.Probabilities
                        ?? forecast.Horizons.SelectMany(horizon => horizon.Quantiles.Values)
                    ),
            ];
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void One_location_alone_gets_what_it_gets_among_all(string model, string step)
    {
        var (recipe, _, snapshot) = Case(model, step);
        var loaded = LoadedModel.From(Trainers.Train(snapshot, recipe, null, Cancel).Version);
        var all = loaded.Run(snapshot);

        var alone = loaded.Run(snapshot, all.Forecasts[^1].Location);

        Assert.Equal(JsonOf(all.Forecasts[^1]), JsonOf(Assert.Single(alone.Forecasts)));
        Assert.Equal(all.Explanations[^1].Sentences, Assert.Single(alone.Explanations).Sentences);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_culture_changes_nothing_and_the_seed_does(string model, string step)
    {
        var (recipe, history, snapshot) = Case(model, step);
        var plain = Forecast(snapshot, recipe);
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new("")
            {
                NumberFormat =
                {
                    NumberDecimalSeparator = ",",
                    NumberGroupSeparator = ".",
                    NegativeSign = "−",
                },
                DateTimeFormat = { DateSeparator = "." },
            };
            Assert.Equal(plain, Forecast(HistoryOf(history.Releases).AsOf(snapshot.AsOf), recipe));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        Assert.Equal(
            model is "imported" or "prior" or "seasonal",
            plain.Csv == Forecast(snapshot, recipe with { Seed = 7 }).Csv
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_wrong_setting_is_refused_with_the_valid_ones(string model, string step)
    {
        var (recipe, _, snapshot) = Case(model, step);

        var fault = Assert.Throws<BellwetherException>(() =>
            Trainers.Train(snapshot, recipe with { Settings = Set("colour=red") }, null, Cancel)
        );

        Assert.Equal(Fault.WrongCall, fault.Fault);
        Assert.Contains("Unknown setting 'colour'. This model takes: ", fault.Message);
    }

    private static (Recipe Recipe, History History, Snapshot Newest) Case(string model, string step) =>
        Outbreaks.Quick(model, Text.ParseName<Step>(step, "step")) switch
        {
            { Target.Value: "flu-admissions" } weekly => (weekly, Outbreaks.WeeklyHistory, Outbreaks.WeeklySnapshot),
            { Step: Step.Month } monthly => (monthly, Outbreaks.MonthlyHistory, Outbreaks.MonthlySnapshot),
            var daily => (daily, Outbreaks.DailyHistory, Outbreaks.DailySnapshot),
        };

    private static (string Json, string Csv) Forecast(Snapshot snapshot, Recipe recipe)
    {
        var run = LoadedModel.From(Trainers.Train(snapshot, recipe, null, Cancel).Version).Run(snapshot);
        Assert.NotEmpty(run.Forecasts);
        using var csv = new StringWriter();
        Csv.WriteForecasts(csv, run.Header, run.Forecasts);
        return (JsonOf(run), csv.ToString());
    }
}
