using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Bellwether.Benchmarks;

/// <summary>Five simulated years of weeks, to last Saturday, in places of very different sizes.</summary>
internal static class ManyPlaces
{
    private const int Weeks = 260;

    public static void Write(string path, int places, int diseases)
    {
        var newest = TimeProvider.System.Today().AddDays(-7).EndOfWeek(DayOfWeek.Saturday);
        var random = new Random(1);
        var drift = 0.0;
        double[] shared = [.. Enumerable.Range(0, Weeks).Select(_ => drift += 0.04 * random.NextNormal())];
        using var file = new StreamWriter(path);
        var names = Enumerable
            .Range(0, diseases)
            .Select(i => i == 0 ? "cases" : $"pox{(char)('a' + i / 26)}{(char)('a' + i % 26)}-cases");
        file.WriteLine($"date,place,{string.Join(',', names)}");
        for (var place = 0; place < places; place++)
        {
            var (size, lag) = (2.5 + 1.2 * random.NextNormal(), 2 * random.NextNormal());
            for (var week = 0; week < Weeks; week++)
            {
                var logs = Enumerable
                    .Range(0, diseases)
                    .Select(disease =>
                        size
                        + 1.2 * Math.Cos(Math.Tau * (week - lag - 5 * disease) / Step.Week.Rules().PerYear)
                        + shared[week]
                        + 0.15 * random.NextNormal()
                    );
                var counts = logs.Select(log => Poisson.Sample(random, Math.Exp(log)));
                file.WriteLine(
                    $"{newest.AddDays(7 * (week + 1 - Weeks)).Iso()},P{place:D5},{string.Join(',', counts)}"
                );
            }
        }
    }
}
