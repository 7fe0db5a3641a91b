using Bellwether.Core.Numerics;

namespace Bellwether.Core.Paths;

/// <summary>One past forecast's errors, as normal scores by horizon. NaN is not yet known.</summary>
internal sealed record PastScores(DateOnly Origin, string Location, double[] Scores);

/// <summary>How a forecast's errors go together, as correlations of their normal scores.</summary>
/// <param name="Persistence">From each horizon to the next. The last holds for all later ones.</param>
/// <param name="Shared">Between two locations.</param>
internal sealed record Dependence(IReadOnlyList<double> Persistence, double Shared)
{
    private const int Learnt = 3;

    // So many pairs of errors are taken to have been seen already, and to agree with the usual figures.
    private const double PriorPairs = 30;
    private const double PriorOrigins = 4;

    /// <summary>Those of a random walk, whose errors after h and h + 1 steps correlate by √(h/(h + 1)).</summary>
    public static Dependence Usual { get; } = new([0.71, 0.82, 0.87], Shared: 0.3);

    public static Dependence Of(IReadOnlyList<PastScores> past)
    {
        var persistence = Enumerable.Range(0, Learnt).Select(horizon =>
        {
            var pairs = past.Where(each => each.Scores.Length > horizon + 1).Select(each => (Now: each.Scores[horizon], Next: each.Scores[horizon + 1]))
                .Where(pair => double.IsFinite(pair.Now + pair.Next)).ToList();
            var correlation = pairs.Sum(pair => pair.Now * pair.Next) / Math.Sqrt(pairs.Sum(pair => pair.Now * pair.Now) * pairs.Sum(pair => pair.Next * pair.Next));
            return Shrunk(correlation, pairs.Count / (pairs.Count + PriorPairs), Usual.Persistence[horizon]);
        });

        // For n scores of one origin and horizon, the mean product of two is ((Σz)² − Σz²) / (n·(n − 1)).
        var rounds = (
            from each in past
            from horizon in each.Scores.Index()
            where double.IsFinite(horizon.Item)
            group horizon.Item by (each.Origin, horizon.Index) into scores
            let count = scores.Count()
            where count > 1
            let squares = scores.Sum(score => score * score)
            select (scores.Key.Origin, Product: (Math.Pow(scores.Sum(), 2) - squares) / (count * (count - 1)), Square: squares / count)
        ).ToList();
        var origins = rounds.DistinctBy(round => round.Origin).Count();
        var shared = rounds.Sum(round => round.Product) / rounds.Sum(round => round.Square);
        return new([.. persistence], Shrunk(shared, origins / (origins + PriorOrigins), Usual.Shared));
    }

    public double PersistenceAfter(int horizon) => Persistence[Math.Clamp(horizon, 0, Persistence.Count - 1)];

    private static double Shrunk(double seen, double trust, double usual) => Math.Round(Math.Clamp(double.Lerp(usual, seen.Or(usual), trust), 0, 0.99), 3);
}
