using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.DeepCovidNet;

/// <param name="ExpectedClass">The mean of the class numbers, from 0, under the forecast.</param>
/// <param name="Moves">
/// For each group, the expected class less what it would be with that group's inputs at their averages.
/// </param>
/// <param name="Analyses">The model version's, the same for every county.</param>
internal sealed record DeepCovidNetFigures(
    double ExpectedClass,
    IReadOnlyDictionary<string, double> Moves,
    Analyses? Analyses
) : Figures;

/// <param name="network">Gives the logits for so many rows of inputs.</param>
internal sealed class DeepCovidNetForecaster(DeepCovidNetDesign design, Func<float[], int, float[]> network)
    : IForecaster
{
    private const int FeaturesShown = 10;
    private const double LeastMove = 0.02;
    private const double LeastDrop = 0.01;

    private readonly Range[] _ranges = design.Ranges();

    public int DailyHorizon => DeepCovidNetDesign.Lead;

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var rises = task.Snapshot.Reviewed(task.Target, task.Calendar.Step);
        var newest = task.Locations.ToDictionary(
            location => location,
            location => rises[location].Newest ?? task.Calendar.OldestUsable
        );
        var (first, last) = (newest.Values.Min(), newest.Values.Max());
        return task
            .Locations.Chunk(256)
            .AsParallel()
            .AsOrdered()
            .SelectMany(locations =>
            {
                var inputs = new CountyInputs(
                    task.Snapshot,
                    design.Groups,
                    first,
                    last,
                    design.Classes.AreLevels ? task.Target.Value : null
                );
                return locations
                    .Select(location =>
                        design.Classes.AreLevels
                            ? Levels(task, inputs, location, newest[location])
                            : Rise(task, inputs, location, newest[location])
                    )
                    .ToList();
            });
    }

    private Outcome Levels(ForecastTask task, CountyInputs inputs, string location, DateOnly newest)
    {
        if (Thresholds.LevelIn(task.Snapshot, task.Target, location, newest) is null)
        {
            return new Refusal(location, $"It has no levels to forecast. {Thresholds.TooLittleHistory}");
        }

        var calendar = task.Calendar;
        var shown = Math.Min(1, calendar.Horizons[^1]);
        var chances = calendar
            .Horizons.Select(horizon =>
                Chances(inputs, location, newest, calendar.StepsTo(horizon, newest), task.Explain && horizon == shown)
            )
            .ToList();
        List<ClassForecast> levels =
        [
            .. calendar.Horizons.Select(horizon => new ClassForecast(
                horizon,
                calendar.DateOf(horizon),
                design.Classes,
                chances[horizon][0]
            )),
        ];
        return new Prediction(
            location,
            [],
            task.Explain ? Explain(task, location, levels[shown], chances[shown]) : null
        )
        {
            Class = levels[shown],
            Classes = levels,
            Warnings = task.Snapshot.PlaceOf(location).ReportingArea is { } area
                ? [$"Its values are those of the whole health service area {area}, whose counties are one observation."]
                : [],
        };
    }

    // The county as it is, then if it is to be explained once without each group.
    private List<double[]> Chances(CountyInputs inputs, string location, DateOnly newest, int weeksAhead, bool explain)
    {
        var (count, width) = (explain ? 1 + _ranges.Length : 1, inputs.Width);
        var rows = new float[count * width];
        inputs.Write(location, newest, rows, weeksAhead);
        for (var row = 1; row < count; row++)
        {
            rows.AsSpan(0, width).CopyTo(rows.AsSpan(row * width));
            rows.AsSpan(row * width, width)[_ranges[row - 1]].Clear();
        }

        return
        [
            .. network(rows, count)
                .Chunk(design.Classes.Boundaries.Count)
                .Select(logits => DeepCovidNetDesign.Probabilities(logits)),
        ];
    }

    private Outcome Rise(ForecastTask task, CountyInputs inputs, string location, DateOnly newest)
    {
        var date = newest.AddDays(DeepCovidNetDesign.Lead);
        if (date <= task.Calendar.AsOf)
        {
            return new Refusal(
                location,
                $"Its data end on {newest.Iso()}, and DeepCOVIDNet reaches only {DeepCovidNetDesign.Lead} days "
                    + "beyond them."
            );
        }

        var chances = Chances(inputs, location, newest, weeksAhead: 0, task.Explain);
        var forecast = new ClassForecast(date.DaysSince(task.Calendar.AsOf), date, design.Classes, chances[0]);
        return new Prediction(location, [], task.Explain ? Explain(task, location, forecast, chances) : null)
        {
            Class = forecast,
        };
    }

    private Explanation Explain(ForecastTask task, string location, ClassForecast forecast, List<double[]> chances)
    {
        List<double> expected = [.. chances.Select(each => each.Select((chance, number) => chance * number).Sum())];
        var moves = design
            .Groups.Index()
            .Where(group => group.Item.Name != CountyInputs.WeeksAhead)
            .ToDictionary(
                group => group.Item.Name,
                group => Math.Round(expected[0] - expected[group.Index + 1], 4) + 0.0
            );
        var named = moves
            .Where(move => Math.Abs(move.Value) >= LeastMove && Matters(move.Key))
            .OrderByDescending(move => Math.Abs(move.Value))
            .Take(3)
            .Select(move =>
                $"{move.Key} {(move.Value > 0 ? "raises" : "lowers")} it by "
                + $"{Text.Readable(Math.Round(Math.Abs(move.Value), 2))}"
            )
            .ToList();
        var likeliest = design.Classes.AreLevels
            ? $"the likeliest level in the week to {forecast.TargetEndDate.Iso()} is "
                + $"{forecast.MostLikely.Replace('-', ' ')}"
            : $"new cases in the week to {forecast.TargetEndDate.Iso()} are most likely to number "
                + $"{forecast.MostLikely}";
        string[] sentences =
        [
            $"{Sentences.Opening(task, location)} {likeliest}, with a chance of "
                + $"{Text.Percent(forecast.Probabilities.Max())}.",
            named.Count == 0
                ? "No group of inputs moves it far from an average county's."
                : $"In classes, against each group of inputs at its average: {string.Join(", ", named)}.",
        ];
        var analyses = design.Analyses is { } all
            ? all with
            {
                Features = [.. all.Features.Take(FeaturesShown)],
            }
            : null;
        return Explanation.Of(
            location,
            sentences,
            new DeepCovidNetFigures(Math.Round(expected[0], 4), moves, analyses)
        );
    }

    // The network answers a little to any input. A group is named only if accuracy falls without one of its features.
    private bool Matters(string group) =>
        design.Analyses?.Features.Any(feature =>
            feature.Drop >= LeastDrop && feature.Name.StartsWith($"{group}: ", StringComparison.Ordinal)
        )
        ?? true;
}
