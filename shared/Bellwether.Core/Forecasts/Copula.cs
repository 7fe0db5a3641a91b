using System.Collections.Concurrent;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Bellwether.Core.Forecasts;

/// <summary>
/// Joins the distributions of successive periods into paths. Each period's values are its evenly spaced quantiles, so
/// they agree with the forecast; they are dealt to the paths in the order of correlated normal draws. Part of each draw
/// is common to all locations, so paths with the same number can be added across places.
/// </summary>
internal static class Copula
{
    private const int BankSize = 1 << 17;

    // No path starts this many periods before horizon 0.
    private const int Earliest = 100;

    // Normal draws are costly, so every stream reads its own stretch of one bank.
    private static readonly Lazy<double[]> Bank = new(() =>
    {
        var random = Randomness.For(0, "copula");
        return [.. Enumerable.Range(0, BankSize).Select(_ => random.NextNormal())];
    });

    private static readonly ConcurrentDictionary<int, double[]> EvenScores = new();

    /// <summary>By period, then path.</summary>
    /// <param name="dependence">Its persistence has an entry for each period: the correlation with the one
    /// after.</param>
    /// <param name="firstHorizon">That of the first period. Locations share their draws by horizon.</param>
    public static double[][] Join(
        IReadOnlyList<Quantiles> periods,
        Dependence dependence,
        string location,
        int count,
        int firstHorizon
    )
    {
        var own = Randomness.For(0, $"paths of {location}");
        var even = EvenScores.GetOrAdd(count, _ =>
            [.. Enumerable.Range(0, count).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / count))]
        );
        var scores = new double[count];
        var (ofAll, ofOwn) = (Math.Sqrt(dependence.Shared), Math.Sqrt(1 - dependence.Shared));
        var (ofLasting, ofPassing) = (Math.Sqrt(1 - dependence.Passing), Math.Sqrt(dependence.Passing));
        return
        [
            .. periods.Select(
                (quantiles, period) =>
                {
                    var kept = period == 0 ? 0 : dependence.PersistenceAfter(period - 1);
                    var fresh = Math.Sqrt(1 - kept * kept);
                    var common = Bank.Value.AsSpan(
                        (Earliest + firstHorizon + period) * count % (BankSize - count),
                        count
                    );
                    var local = Bank.Value.AsSpan(own.Next(BankSize - count), count);
                    var passing = Bank.Value.AsSpan(own.Next(BankSize - count), count);
                    var draws = new double[count];
                    for (var path = 0; path < count; path++)
                    {
                        scores[path] = kept * scores[path] + fresh * (ofAll * common[path] + ofOwn * local[path]);
                        draws[path] = ofLasting * scores[path] + ofPassing * passing[path];
                    }

                    var lowestFirst = Enumerable.Range(0, count).ToArray();
                    Array.Sort(draws, lowestFirst);
                    var values = new double[count];
                    for (var rank = 0; rank < count; rank++)
                    {
                        values[lowestFirst[rank]] = quantiles.AtScore(even[rank]);
                    }

                    return values;
                }
            ),
        ];
    }

    /// <summary>Some standard normal draws, which a position from 0 to 1 decides.</summary>
    public static ReadOnlySpan<double> Normals(double position, int count) =>
        Bank.Value.AsSpan((int)(position * (BankSize - count)), count);

    /// <summary>
    /// A total after each period, from the periods' own distributions. Adding quantile to quantile would have every
    /// period err alike, and would lose the part of a skewed day's mean that lies above its median.
    /// </summary>
    public static List<Quantiles> RunningTotal(double start, IReadOnlyList<Quantiles> periods, Step step)
    {
        const int Paths = 400;

        var totals = Enumerable.Repeat(start, Paths).ToArray();
        return
        [
            .. Join(periods, Dependence.Usual(step), location: "", Paths, firstHorizon: 0)
                .Select(values => Quantiles.Of(totals = [.. totals.Zip(values, (total, value) => total + value)])),
        ];
    }
}
