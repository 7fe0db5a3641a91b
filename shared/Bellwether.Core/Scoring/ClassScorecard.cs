using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Scoring;

/// <param name="Miss">How many classes the likeliest is from the true one.</param>
/// <param name="Rps">
/// The ranked probability score: Σ (forecast − observed cumulative probability)² over the boundaries. Lower is better.
/// </param>
internal sealed record ClassScore(int Miss, double Rps)
{
    public static ClassScore Of(IReadOnlyList<double> probabilities, int guess, int truth) =>
        new(
            Math.Abs(guess - truth),
            Enumerable
                .Range(1, probabilities.Count - 1)
                .Sum(count => Math.Pow(probabilities.Take(count).Sum() - (truth < count ? 1 : 0), 2))
        );
}

internal sealed record ClassTask(DateOnly Date, ClassScore Model, ClassScore Naive)
{
    /// <summary>For a forecast of levels, which has several.</summary>
    public int? Horizon { get; init; }
}

/// <summary>
/// Scores forecasts of a class beside the naive one: the class last seen, with the chances of each outcome being how
/// often it followed that class in the four weeks before. As in the DeepCOVIDNet paper, places with no case yet and
/// falling totals are left out.
/// </summary>
internal sealed class ClassScorecard(Snapshot truth)
{
    private const int DaysRemembered = 28;

    public List<ClassTask> Tasks { get; } = [];

    /// <param name="known">The snapshot that the run was made from.</param>
    public void Add(Run run, Snapshot known)
    {
        if (run.Header.Step == Step.Week)
        {
            AddLevels(run, known);
            return;
        }

        double[][]? followed = null;
        foreach (var forecast in run.Forecasts)
        {
            if (
                forecast.Class is { } guess
                && ValueIn(truth, forecast.Location, guess.TargetEndDate) is var value and >= 0
            )
            {
                var (outcome, last) = (
                    guess.Classes.Of(value),
                    guess.Classes.Of(
                        known.Published(run.Header.Target, Step.Day)[forecast.Location][known.AsOf] is var now and >= 0
                            ? now
                            : forecast.NewestValue
                    )
                );
                followed ??= Followed(guess.Classes, guess.Horizon);
                var likeliest = guess.Probabilities.Index().MaxBy(pair => pair.Item).Index;
                Tasks.Add(
                    new(
                        guess.TargetEndDate,
                        ClassScore.Of(guess.Probabilities, likeliest, outcome),
                        ClassScore.Of(followed[last], last, outcome)
                    )
                );
            }
        }

        double ValueIn(Snapshot snapshot, string location, DateOnly date) =>
            snapshot.Catalog.Find(Role.Cases) is { } cases
            && snapshot.Published(snapshot.Catalog.TotalOf(cases.Name), Step.Day).GetValueOrDefault(location)?[date] > 0
                ? snapshot.Published(run.Header.Target, Step.Day)[location][date]
                : double.NaN;

        double[][] Followed(Classes classes, int lead)
        {
            double[][] counts = [.. classes.Names.Select(_ => classes.Names.Select(_ => 0.01).ToArray())];
            foreach (var (location, series) in known.Published(run.Header.Target, Step.Day))
            {
                for (var date = known.AsOf.AddDays(1 - DaysRemembered); date <= known.AsOf; date = date.AddDays(1))
                {
                    if (ValueIn(known, location, date) is var value and >= 0)
                    {
                        counts[classes.Of(series[date.AddDays(-lead)])][classes.Of(value)]++;
                    }
                }
            }

            return [.. counts.Select(row => row.Select(count => count / row.Sum()).ToArray())];
        }
    }

    // Here the naive forecast is sure of the last level. The counties of one reporting area count once.
    private void AddLevels(Run run, Snapshot known)
    {
        var forecasts = run
            .Forecasts.Where(forecast => forecast.Classes is not null)
            .ToDictionary(forecast => forecast.Location.Value);
        Tasks.AddRange(
            from location in truth.Places.OnePerArea(forecasts.Keys)
            let last = (int?)Thresholds.LevelIn(known, run.Header.Target, location, forecasts[location].NewestDatum)
            from guess in forecasts[location].EveryClass()
            let outcome = (int?)Thresholds.LevelIn(truth, run.Header.Target, location, guess.TargetEndDate)
            where last is not null && outcome is not null
            let likeliest = guess.Probabilities.Index().MaxBy(pair => pair.Item).Index
            let unchanged = guess.Probabilities.Select((_, level) => level == last ? 1.0 : 0).ToList()
            select new ClassTask(
                guess.TargetEndDate,
                ClassScore.Of(guess.Probabilities, likeliest, outcome.Value),
                ClassScore.Of(unchanged, last.Value, outcome.Value)
            )
            {
                Horizon = guess.Horizon,
            }
        );
    }
}
