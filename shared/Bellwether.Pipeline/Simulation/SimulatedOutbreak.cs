using System.Text;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;

namespace Bellwether.Pipeline.Simulation;

/// <summary>
/// An invented outbreak in invented regions, written as the files an agency would have. It shares no code with the
/// models: infections follow a renewal equation, and cases, admissions and deaths follow them by fixed delays.
/// Transmission is a base times exp(<see cref="MobilityEffect"/>·(mobility − 80)/20 +
/// <see cref="SchoolEffect"/>·schools/3 + <see cref="MaskEffect"/>·masks/3).
/// </summary>
/// <param name="counties">Codes for the regions, which then have the size of counties.</param>
internal sealed class SimulatedOutbreak(
    int seed,
    int regions = 12,
    int days = 150,
    IReadOnlyList<string>? counties = null,
    DateOnly? end = null
)
{
    public const double MobilityEffect = 0.3;
    public const double SchoolEffect = -0.35;
    public const double MaskEffect = -0.12;

    private static readonly DateOnly UsualStart = new(2024, 1, 1);

    // The share of a case's infectiousness on each day after infection.
    private static readonly double[] Generation = [0, 0.04, 0.1, 0.15, 0.17, 0.16, 0.13, 0.1, 0.08, 0.07];

    private readonly Region[] _regions =
    [
        .. Enumerable
            .Range(1, regions)
            .Select(number =>
                Simulate(
                    number,
                    counties?[number - 1],
                    end?.AddDays(1 - days) ?? UsualStart,
                    days,
                    Randomness.For(seed, $"region {number}")
                )
            ),
    ];

    public DateOnly Start { get; } = end?.AddDays(1 - days) ?? UsualStart;

    public DateOnly End => Start.AddDays(days - 1);

    /// <summary>A region that reports four times its cases in the last three days.</summary>
    public string? FlaresUp { get; init; }

    public string LocationsCsv() =>
        "location,name,population,density\n"
        + string.Concat(
            _regions.Select(region =>
                $"{region.Code},{region.Name},{Text.Exact(region.Population)},{Text.Exact(region.Density)}\n"
            )
        );

    /// <summary>
    /// Weekly releases up to the last day. In each, the newest two days of cases are still incomplete.
    /// </summary>
    public string SeriesCsv(int releases = 6)
    {
        var csv = new StringBuilder(
            "as_of,location,date,cumulative-cases,cumulative-deaths,hospitalized,admissions,"
                + "mobility,policy-school-closing,policy-masks\n"
        );
        for (var last = days - 1 - 7 * (releases - 1); last < days; last += 7)
        {
            foreach (var region in _regions)
            {
                double cases = 0,
                    deaths = 0;
                foreach (var (day, report) in region.Days.Take(last + 1).Index())
                {
                    var flare = region.Code == FlaresUp && day >= days - 3 ? 4 : 1;
                    (cases, deaths) = (
                        cases + Math.Round(flare * report.Cases * (last - day < 2 ? 0.9 : 1)),
                        deaths + report.Deaths
                    );
                    double[] values =
                    [
                        cases,
                        deaths,
                        report.Patients,
                        report.Admissions,
                        report.Mobility,
                        report.Schools,
                        report.Masks,
                    ];
                    csv.AppendJoin(
                        ',',
                        [
                            Start.AddDays(last).Iso(),
                            region.Code,
                            Start.AddDays(day).Iso(),
                            .. values.Select(value => double.IsNaN(value) ? "" : Text.Exact(value)),
                        ]
                    );
                    csv.Append('\n');
                }
            }
        }

        return csv.ToString();
    }

    /// <summary>
    /// Limits on gatherings, in the same releases. They change every few weeks, as SIMLR expects of a policy, and have
    /// no effect.
    /// </summary>
    public string GatheringsCsv(int releases = 6) =>
        "as_of,location,date,policy-restrictions-on-gatherings\n"
        + string.Concat(
            from weeksAgo in Enumerable.Range(0, releases)
            from region in _regions.Index()
            from day in Enumerable.Range(0, days - 7 * weeksAgo)
            let level = Randomness.For(seed, $"gatherings {region.Index} {(day + 5 * region.Index) / 25}").Next(4)
            select $"{End.AddDays(-7 * weeksAgo).Iso()},{region.Item.Code},{Start.AddDays(day).Iso()},{level}\n"
        );

    private static Region Simulate(int number, string? county, DateOnly start, int days, Random random)
    {
        var population = 1000 * Math.Round((county is null ? 500 : 40) * Math.Exp(2.5 * random.NextDouble()));
        var (density, baseNumber) = (
            Math.Round(20 * Math.Exp(3 * random.NextDouble())),
            1.3 + 0.08 * random.NextDouble()
        );
        var (infections, reports) = (new double[days], new Report[days]);
        double drift = 0,
            schools = 0,
            masks = 0,
            patients = 0,
            heldBack = 0,
            susceptible = population;
        for (var day = 0; day < days; day++)
        {
            var weekday = start.AddDays(day).DayOfWeek;
            drift = 0.96 * drift + 3 * random.NextNormal();
            schools = random.NextDouble() < 0.04 ? random.Next(4) : schools;
            masks = random.NextDouble() < 0.04 ? random.Next(4) : masks;
            var mobility = Math.Round(80 + drift - (weekday == DayOfWeek.Sunday ? 10 : 0));
            var earlier = day > 0 ? reports[day - 1] : new(0, 0, 0, 0, 80, 0, 0);
            var reproduction =
                baseNumber
                * Math.Exp(
                    MobilityEffect * (earlier.Mobility - 80) / 20
                        + SchoolEffect * earlier.Schools / 3
                        + MaskEffect * earlier.Masks / 3
                );
            var pressure =
                day < 10
                    ? population / 10_000
                    : reproduction * Generation.Select((share, back) => share * infections[day - back]).Sum();
            susceptible -= infections[day] = Math.Min(susceptible, Draw(pressure * susceptible / population));

            var admissions = Draw(0.012 * Around(day - 10));
            patients += admissions - Math.Min(patients, Draw(patients / 9));

            // Every third region reports no cases on Sundays and catches up on Mondays; a few hospital counts go
            // missing.
            heldBack += Draw(
                0.3
                    * Around(day - 7)
                    * Math.Exp(0.08 * random.NextNormal())
                    * (weekday is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0.8 : 1.08)
            );
            var cases = number % 3 == 0 && weekday == DayOfWeek.Sunday ? 0 : heldBack;
            heldBack -= cases;
            reports[day] = new(
                cases,
                Draw(0.004 * Around(day - 18)),
                random.NextDouble() < 0.02 ? double.NaN : patients,
                admissions,
                mobility,
                schools,
                masks
            );
        }

        return new(
            county ?? $"R{number:00}",
            county is null ? $"Simulated region {number:00}" : $"Simulated county {county}",
            population,
            density,
            reports
        );

        double Around(int day) => Enumerable.Range(day - 3, 7).Sum(each => each >= 0 ? infections[each] : 0) / 7;

        // Poisson: exactly for a small mean, and by its normal approximation for a large one.
        double Draw(double mean)
        {
            var count = 0;
            for (
                var time = -Math.Log(1 - random.NextDouble());
                mean < 30 && time < mean;
                time -= Math.Log(1 - random.NextDouble())
            )
            {
                count++;
            }

            return mean < 30 ? count : Math.Max(0, Math.Round(mean + Math.Sqrt(mean) * random.NextNormal()));
        }
    }

    private sealed record Report(
        double Cases,
        double Deaths,
        double Patients,
        double Admissions,
        double Mobility,
        double Schools,
        double Masks
    );

    private sealed record Region(string Code, string Name, double Population, double Density, Report[] Days);
}
