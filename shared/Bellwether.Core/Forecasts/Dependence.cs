using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Core.Forecasts;

/// <summary>One past forecast's errors, as normal scores by horizon. NaN is not yet known.</summary>
internal sealed record PastScores(DateOnly Origin, string Location, double[] Scores);

/// <summary>How a forecast's errors go together, as correlations of their normal scores.</summary>
/// <param name="Persistence">Of the lasting part, from each horizon to the next. The last holds for all later
/// ones.</param>
/// <param name="Shared">Of the lasting part, between two locations.</param>
/// <param name="Passing">The share of an error that is its own period's alone. It is 0 except by day.</param>
internal sealed record Dependence(IReadOnlyList<double> Persistence, double Shared, double Passing = 0)
{
    private const int DaysInWeek = 7;

    // So many pairs of errors, and so many rounds, are taken to have been seen already and to agree with the usual
    // figures.
    private const double PriorPairs = 30;
    private const double PriorOrigins = 8;

    /// <summary>
    /// By week and month, those of a random walk, whose errors after h and h + 1 steps correlate by √(h/(h + 1)).
    /// </summary>
    public static Dependence Usual(Step step) =>
        step == Step.Day ? new([0.97], Shared: 0.3, Passing: 0.45) : new([0.71, 0.82, 0.87], Shared: 0.3);

    public static Dependence Of(IReadOnlyList<PastScores> past, Step step)
    {
        var usual = Usual(step);
        var shared = SharedIn(past, usual.Shared);
        if (step != Step.Day)
        {
            return new(
                [
                    .. usual.Persistence.Select(
                        (value, horizon) => Correlation(past, first => first == horizon, apart: 1, value)
                    ),
                ],
                shared
            );
        }

        // Days k apart correlate by (1 − passing)·persistence^k.
        var lasting = 1 - usual.Passing;
        var nextDay = Math.Max(0.05, Correlation(past, _ => true, apart: 1, lasting * usual.Persistence[0]));
        var nextWeek = Correlation(
            past,
            _ => true,
            DaysInWeek + 1,
            lasting * Math.Pow(usual.Persistence[0], DaysInWeek + 1)
        );
        var persistence = Math.Clamp(Math.Pow(nextWeek / nextDay, 1.0 / DaysInWeek), 0.8, 0.99);
        return new([Math.Round(persistence, 3)], shared, Math.Round(Math.Max(0, 1 - nextDay / persistence), 3));
    }

    public double PersistenceAfter(int horizon) => Persistence[Math.Clamp(horizon, 0, Persistence.Count - 1)];

    private static double Correlation(IReadOnlyList<PastScores> past, Func<int, bool> isFirst, int apart, double usual)
    {
        var pairs = (
            from each in past
            from pair in each.Scores.Zip(each.Scores.Skip(apart)).Where((_, horizon) => isFirst(horizon))
            where double.IsFinite(pair.First + pair.Second)
            select (each.Origin, pair.First, pair.Second)
        ).ToList();
        var products = pairs.Sum(pair => pair.First * pair.Second);
        var sizes = Math.Sqrt(
            pairs.Sum(pair => pair.First * pair.First) * pairs.Sum(pair => pair.Second * pair.Second)
        );

        // Much of what lasts is shared by all locations, so many pairs from a few rounds are still little evidence.
        var origins = pairs.DistinctBy(pair => pair.Origin).Count();
        var trust = Math.Min(pairs.Count / (pairs.Count + PriorPairs), origins / (origins + PriorOrigins));
        return Shrunk(products / sizes, trust, usual);
    }

    // For n scores of one origin and horizon, the mean product of two is ((Σz)² − Σz²) / (n·(n − 1)).
    private static double SharedIn(IReadOnlyList<PastScores> past, double usual)
    {
        var rounds = (
            from each in past
            from horizon in each.Scores.Index()
            where double.IsFinite(horizon.Item)
            group horizon.Item by (each.Origin, horizon.Index) into scores
            let count = (double)scores.Count()
            where count > 1
            let squares = scores.Sum(score => score * score)
            select (
                scores.Key.Origin,
                Product: (Math.Pow(scores.Sum(), 2) - squares) / (count * (count - 1)),
                Square: squares / count
            )
        ).ToList();
        var origins = rounds.DistinctBy(round => round.Origin).Count();
        return Shrunk(
            rounds.Sum(round => round.Product) / rounds.Sum(round => round.Square),
            origins / (origins + PriorOrigins),
            usual
        );
    }

    private static double Shrunk(double seen, double trust, double usual) =>
        Math.Round(Math.Clamp(double.Lerp(usual, seen.Or(usual), trust), 0, 0.99), 3);
}
