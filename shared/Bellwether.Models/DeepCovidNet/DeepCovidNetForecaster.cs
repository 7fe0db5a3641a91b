using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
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

    private readonly Range[] _ranges = design.Ranges();

    public int DailyHorizon => DeepCovidNetDesign.Lead;

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var rises = task.Snapshot.Reviewed(task.Target, Step.Day);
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
                var inputs = new CountyInputs(task.Snapshot, design.Groups, first, last);
                return locations.Select(location => Forecast(task, inputs, location, newest[location])).ToList();
            });
    }

    private Outcome Forecast(ForecastTask task, CountyInputs inputs, string location, DateOnly newest)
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

        // The county as it is, then once without each group.
        var (count, width) = (task.Explain ? 1 + _ranges.Length : 1, inputs.Width);
        var rows = new float[count * width];
        inputs.Write(location, newest, rows);
        for (var row = 1; row < count; row++)
        {
            rows.AsSpan(0, width).CopyTo(rows.AsSpan(row * width));
            rows.AsSpan(row * width, width)[_ranges[row - 1]].Clear();
        }

        List<double[]> chances =
        [
            .. network(rows, count)
                .Chunk(design.Classes.Boundaries.Count)
                .Select(logits => DeepCovidNetDesign.Probabilities(logits)),
        ];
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
            .ToDictionary(
                group => group.Item.Name,
                group => Math.Round(expected[0] - expected[group.Index + 1], 4) + 0.0
            );
        var named = moves
            .Where(move => Math.Abs(move.Value) >= LeastMove)
            .OrderByDescending(move => Math.Abs(move.Value))
            .Take(3)
            .Select(move =>
                $"{move.Key} {(move.Value > 0 ? "raises" : "lowers")} it by "
                + $"{Text.Readable(Math.Round(Math.Abs(move.Value), 2))}"
            )
            .ToList();
        string[] sentences =
        [
            $"{Sentences.Opening(task, location)} new cases in the week to {forecast.TargetEndDate.Iso()} are "
                + $"most likely to number {forecast.MostLikely}, "
                + $"with a chance of {Text.Percent(forecast.Probabilities.Max())}.",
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
}
