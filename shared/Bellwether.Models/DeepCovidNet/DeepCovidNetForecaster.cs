using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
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

/// <summary>Gives the logits for so many rows of inputs.</summary>
internal delegate float[] CountyNetwork(float[] inputs, int rows);

internal sealed class DeepCovidNetForecaster(DeepCovidNetDesign design, Lazy<CountyNetwork> network) : IForecaster
{
    // Their rows stay below the size at which an array costs a full garbage collection.
    private const int CountiesInCall = 8;
    private const int FeaturesShown = 10;
    private const double LeastMove = 0.02;
    private const double LeastDrop = 0.01;

    private readonly Range[] _ranges = design.Ranges();
    private readonly HashSet<string> _mattering =
    [
        .. design.Groups.Select(group => group.Name).Where(name => Matters(design, name)),
    ];

    // They are most of every county's figures, so they are written once.
    private readonly RawJson _analyses = RawJson.Of(
        new
        {
            Analyses = design.Analyses is { } all
                ? all with
                {
                    Features = [.. all.Features.Take(FeaturesShown)],
                }
                : null,
        }
    );

    public int DailyHorizon => DeepCovidNetDesign.Lead;

    public IReadOnlyList<Action> Preparations(Snapshot snapshot, TargetName target) =>
        [.. new RawFeatures(snapshot, LevelsOf(target)).ReadingsFor(design.Groups), () => _ = network.Value];

    public IEnumerable<Outcome> Forecast(ForecastTask task)
    {
        var rises = task.Snapshot.Reviewed(task.Target, task.Calendar.Step);
        var newest = task.Locations.ToDictionary(
            location => location,
            location => rises[location].Newest ?? task.Calendar.OldestUsable
        );
        var levelsOf = LevelsOf(task.Target);
        var inputs = new CountyInputs(task.Snapshot, design.Groups, newest.Values.Min(), newest.Values.Max(), levelsOf);
        return task
            .Locations.Chunk(CountiesInCall)
            .AsParallel()
            .AsOrdered()
            .SelectMany(locations =>
            {
                var chances = Chances(inputs, [.. locations.SelectMany(code => QueriesFor(task, code, newest[code]))]);
                return Array.ConvertAll(locations, location =>
                    design.Classes.AreLevels
                        ? Levels(task, location, newest[location], [.. chances[location]])
                        : Rise(task, location, newest[location], chances[location].Single())
                );
            });
    }

    // By week, the horizon that is explained.
    private static int ShownIn(ForecastCalendar calendar) => Math.Min(1, calendar.Horizons[^1]);

    private string? LevelsOf(TargetName target) => design.Classes.AreLevels ? target.Value : null;

    private IEnumerable<Query> QueriesFor(ForecastTask task, string location, DateOnly newest) =>
        design.Classes.AreLevels
            ? task.Calendar.Horizons.Select(horizon => new Query(
                location,
                newest,
                task.Calendar.StepsTo(horizon, newest),
                RowsFor(task.Explain && horizon == ShownIn(task.Calendar))
            ))
            : [new(location, newest, WeeksAhead: 0, RowsFor(task.Explain))];

    private int RowsFor(bool explain) => explain ? 1 + _ranges.Length : 1;

    /// <param name="chances">By horizon.</param>
    private Outcome Levels(ForecastTask task, string location, DateOnly newest, List<List<double[]>> chances)
    {
        if (Thresholds.LevelIn(task.Snapshot, task.Target, location, newest) is null)
        {
            return new Refusal(location, $"It has no levels to forecast. {Thresholds.TooLittleHistory}");
        }

        var calendar = task.Calendar;
        var shown = ShownIn(calendar);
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

    // For each location and each of its queries, the chances of the classes in each row.
    private ILookup<string, List<double[]>> Chances(CountyInputs inputs, List<Query> queries)
    {
        var (count, width) = (queries.Sum(query => query.Rows), inputs.Width);
        var rows = new float[count * width];
        var free = rows.AsSpan();
        foreach (var query in queries)
        {
            inputs.Write(query.Location, query.Newest, free, query.WeeksAhead);
            for (var row = 1; row < query.Rows; row++)
            {
                var copy = free.Slice(row * width, width);
                free[..width].CopyTo(copy);
                copy[_ranges[row - 1]].Clear();
            }

            free = free[(query.Rows * width)..];
        }

        var answers = new Queue<float[]>(network.Value(rows, count).Chunk(design.Classes.Boundaries.Count));
        return queries.ToLookup(
            query => query.Location,
            query =>
                Enumerable
                    .Range(0, query.Rows)
                    .Select(_ => DeepCovidNetDesign.Probabilities(answers.Dequeue()))
                    .ToList()
        );
    }

    private Outcome Rise(ForecastTask task, string location, DateOnly newest, List<double[]> chances)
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
            .Where(move => Math.Abs(move.Value) >= LeastMove && _mattering.Contains(move.Key))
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
        var own = new DeepCovidNetFigures(Math.Round(expected[0], 4), moves, Analyses: null);
        return new(location, sentences, RawJson.Of(own).JoinedWith(_analyses));
    }

    // The network answers a little to any input. A group is named only if accuracy falls without one of its features.
    private static bool Matters(DeepCovidNetDesign design, string group) =>
        design.Analyses?.Features.Any(feature =>
            feature.Drop >= LeastDrop && feature.Name.StartsWith($"{group}: ", StringComparison.Ordinal)
        )
        ?? true;

    /// <param name="Rows">The county as it is, then if it is to be explained once without each group.</param>
    private sealed record Query(string Location, DateOnly Newest, int WeeksAhead, int Rows);
}
