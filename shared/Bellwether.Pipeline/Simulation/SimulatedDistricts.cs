using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Pipeline.Simulation;

/// <summary>The first weeks of an invented outbreak, and an invented map.</summary>
internal static class SimulatedDistricts
{
    private const int Weeks = 5;

    /// <summary>Six districts, in which it grows at different rates.</summary>
    public static string FirstWeeksCsv(int seed, DateOnly lastWeek)
    {
        var random = Randomness.For(seed, nameof(FirstWeeksCsv));
        var rows =
            from district in Enumerable.Range(1, 6)
            from week in Enumerable.Range(0, Weeks)
            let expected = (30 - 4 * district) * Math.Exp((0.75 - 0.12 * district) * week)
            let cases = Math.Round(Math.Max(0, expected + Math.Sqrt(expected) * random.NextNormal()))
            select $"Simulated district {district},{lastWeek.AddDays(7 * (week + 1 - Weeks)).Iso()},"
                + $"{Text.Exact(cases)}\n";
        return "location,date,cholera-cases\n" + string.Concat(rows);
    }

    /// <summary>Hexagons in rows of three, named by a prefix and a number from 1.</summary>
    public static string GeoJson(string prefix, int count)
    {
        var features =
            from index in Enumerable.Range(0, count)
            let centre = (X: Math.Sqrt(3) * (index % 3 + index / 3 % 2 / 2.0), Y: -1.5 * (index / 3))
            let corners = Enumerable.Range(0, 7).Select(corner => Math.Tau * (corner % 6) / 6)
            let ring = corners.Select(angle => new[] { centre.X + Math.Sin(angle), centre.Y + Math.Cos(angle) })
            select new
            {
                type = "Feature",
                id = count < 10 ? $"{prefix} {index + 1}" : $"{prefix} {index + 1:00}",
                geometry = new { type = "Polygon", coordinates = new[] { ring } },
            };
        return JsonSerializer.Serialize(new { type = "FeatureCollection", features });
    }
}
