using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Pipeline.Simulation;

/// <summary>
/// Simulated monthly dengue in invented provinces: a wave in each rainy season, which is larger where the three months
/// before were wetter than usual.
/// </summary>
internal sealed class SimulatedMonths(int seed, int provinces = 8, int months = 96)
{
    private const int DaysToPublish = 12;

    private readonly (double Rain, double Cases)[][] _months =
    [
        .. Enumerable
            .Range(0, provinces)
            .Select(province => Simulate(Randomness.For(seed, $"province {province}"), months)),
    ];

    public DateOnly LastMonth { get; init; } = new(2025, 12, 31);

    /// <summary>The last releases as one table.</summary>
    public string Csv(int releases = 1) =>
        "as_of,location,month,dengue-cases,rainfall\n"
        + string.Concat(
            from monthsAgo in Enumerable.Range(0, releases)
            let released = Step.Month.Add(LastMonth, -monthsAgo).AddDays(DaysToPublish)
            from province in _months.Index()
            from month in province.Item.SkipLast(monthsAgo).Index()
            let date = Step.Month.Add(LastMonth, month.Index + 1 - months)
            let values = $"{Text.Exact(month.Item.Cases)},{Text.Exact(month.Item.Rain)}"
            select $"{released.Iso()},Simulated province {province.Index + 1},{date.Iso()},{values}\n"
        );

    private static (double Rain, double Cases)[] Simulate(Random random, int months)
    {
        var size = 40 + 200 * random.NextDouble();
        double[] wetness = [.. Enumerable.Range(0, months).Select(_ => random.NextNormal())];
        var drift = 0.0;
        return [.. Enumerable.Range(0, months).Select(Month)];

        (double, double) Month(int month)
        {
            drift = 0.7 * drift + 0.12 * random.NextNormal();
            var recentWetness = wetness[Math.Max(0, month - 3)..month].Sum();
            var rain = 150 * Math.Exp(Math.Cos(Math.Tau * (month - 5) / 12) + 0.3 * wetness[month]);
            var cases = size * Math.Exp(1.2 * Math.Cos(Math.Tau * (month - 7) / 12) + 0.2 * recentWetness + drift);
            return (Math.Round(rain), Math.Round(cases));
        }
    }
}
