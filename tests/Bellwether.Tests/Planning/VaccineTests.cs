using Bellwether.Core.Languages;
using Bellwether.Formats.Profiles;
using Bellwether.Models;
using Bellwether.Models.Measures;
using Bellwether.Models.Planning;
using Bellwether.Pipeline.Ingesting;
using Bellwether.Pipeline.Planning;
using Bellwether.Training.Prior.Simulation;
using MathNet.Numerics.Distributions;

namespace Bellwether.Tests.Planning;

public sealed class VaccineTests : IDisposable
{
    private const int DaysInSeason = 364;

    private readonly Sandbox _sandbox = new("2024-05-01");

    public void Dispose() => _sandbox.Dispose();

    // CDC's coverage, effectiveness and admissions by age for flu in 2023/24, spread over the nation's weeks.
    [Fact]
    public async Task The_direct_effect_on_CDCs_figures_is_114000_admissions()
    {
        (string Age, double Coverage, double Effectiveness, double Admissions)[] groups =
        [
            ("0-4", 63.5, 71.8, 20_243),
            ("5-17", 52.6, 51.0, 25_466),
            ("18-49", 32.4, 51.8, 91_780),
            ("50-64", 45.9, 42.3, 95_897),
            ("65+", 69.1, 34.5, 237_289),
        ];
        var path = RealData("respiratory/admissions.csv.gz");
        var history = HistoryOf(
            Ingestion
                .Read(path, new(new(UsRespiratory.Dataset) { Profile = UsRespiratory.Name }, On("2026-06-01")))
                .Releases
        );
        var weeks = history
            .AsOf(On("2026-06-01"))
            .Published("flu-admissions", Step.Week)["US"]
            .Known.Where(week => week.Date >= On("2023-10-01") && week.Date <= On("2024-04-30"))
            .ToList();
        var rows =
            from each in groups
            from week in weeks
            select $"A,{week.Date.Iso()},{each.Age},{Math.Round(each.Admissions * week.Value / weeks.Sum(any => any.Value))}\n";
        await _sandbox.IngestAsync(
            "d",
            "location,date,age,flu admissions\n" + string.Concat(rows),
            "--group-column age"
        );
        var given = string.Join(
            ' ',
            groups.Select(each =>
                $"--coverage {each.Age}={Text.Exact(each.Coverage)} --effectiveness "
                + $"{each.Age}={Text.Exact(each.Effectiveness)}"
            )
        );

        var result = await _sandbox.RunAsync(
            $"scenario d --target flu-admissions --location A --since 2023-10-01 --to 2024-04-27 --campaign "
                + $"2023-08-01 --change coverage=0 {given} --format json"
        );

        var averted = -result.Json.NumberAt("impacts.0.outcomes.0.direct.median");
        TestContext.Current.TestOutputHelper!.WriteLine($"Averted: {averted}");
        Assert.Equal(114_000, averted, tolerance: 0.03 * 114_000);
    }

    [Fact]
    public void On_simulated_epidemics_the_interval_for_what_a_vaccine_averted_holds_the_truth_at_least_nine_times_in_ten()
    {
        const int Worlds = 200;

        var trials = Enumerable.Range(1000, Worlds).AsParallel().Select(Try).ToList();

        var held = trials.Count(each => each.Lower <= each.Truth && each.Truth <= each.Upper);
        var usualWidth = trials.Select(each => each.Upper / each.Lower).Order().ElementAt(Worlds / 2);
        var usualError = trials
            .Select(each => Math.Abs(Math.Log(each.Median / each.Truth)))
            .Order()
            .ElementAt(Worlds / 2);
        TestContext.Current.TestOutputHelper!.WriteLine($"Held {held}; width {usualWidth}; error {usualError}");
        Assert.InRange(held, 0.9 * Worlds, Worlds);

        // Any interval holds if it is wide enough, so it must also tell a planner something.
        Assert.InRange(usualWidth, 1, 10);
        Assert.InRange(usualError, 0, Math.Log(1.5));
    }

    // What the vaccine averted in one world. Only coverage and effectiveness are told.
    private static (double Truth, double Lower, double Median, double Upper) Try(int seed)
    {
        var (world, noise) = (World.Draw(new(seed)), new Random(-seed));
        var (vaccinated, unvaccinated) = (world.Admissions(world.Coverage), world.Admissions(coverage: 0));
        var first = On("2024-08-03");
        var reported = vaccinated
            .Chunk(7)
            .Select(
                (days, week) => $"A,{first.AddDays(7 * week + 7).Iso()},{Poisson.Sample(noise, days.Sum() + 1e-9)}\n"
            );
        var snapshot = SnapshotOf("location,date,flu admissions\n" + string.Concat(reported))
            .BackdatedTo(first.AddDays(DaysInSeason + 1));
        var run = LoadedModel.Untrained("test", "baseline", "flu-admissions", Step.Week).Run(snapshot);
        var assumed = new Assumed
        {
            Coverage = [$"{Text.Exact(100 * world.Coverage)}%"],
            Effectiveness = [$"{Text.Exact(100 * world.Effectiveness)}%"],
            Campaign = On("2024-08-01"),
            Generation = "3.2,2.3",
        };
        var plan = new PlannedRun(snapshot, run, first.AddDays(1), first.AddDays(DaysInSeason), Cancel);

        var added = Scenarios
            .OverPaths(plan, ["A"], new([new("coverage", Value: 0)], Assumed: assumed), Language.English)
            .Impacts[0]
            .Outcomes[0]
            .Averted;

        return (unvaccinated.Sum() - vaccinated.Sum(), -added.Upper, -added.Median, -added.Lower);
    }

    /// <summary>
    /// An SEIR with two kinds of people who mix unequally, a winter in its transmission, cases from abroad, and a
    /// vaccine that lowers each risk in part. The product's compartments have none of the first two.
    /// </summary>
    private sealed record World(
        double Reproduction,
        double Winter,
        double Susceptible,
        double Coverage,
        double Effectiveness,
        double Blocking,
        double Imports
    )
    {
        private static readonly (double Share, double Contacts)[] Kinds = [(0.3, 1.6), (0.7, 0.74)];
        private static readonly double[] Pace = [0, 0.06, 0.25, 0.59, 0.77, 0.85, 0.91, 0.95, 0.97, 0.99, 1, 1, 1, 1];

        // One in which the vaccine leaves no wave has no admissions to work from, and is drawn again.
        public static World Draw(Random random)
        {
            var world = new World(
                Within(1, 1.3),
                Within(0.05, 0.25),
                Within(0.4, 0.8),
                Within(0.2, 0.6),
                Within(0.3, 0.6),
                Within(0.1, 0.7),
                Math.Exp(Within(-13, -10))
            );
            var admissions = world.Admissions(world.Coverage);
            return admissions.Max() > 3 * admissions.Average() ? world : Draw(random);

            double Within(double least, double most) => double.Lerp(least, most, random.NextDouble());
        }

        public double[] Admissions(double coverage)
        {
            const double Latent = 1.5,
                Infectious = 1.7;
            const int Substeps = 4;
            var mixing = Kinds.Sum(kind => kind.Share * kind.Contacts * kind.Contacts);
            var (open, dosed) = (Array.ConvertAll(Kinds, kind => kind.Share * Susceptible), new double[Kinds.Length]);
            var (exposed, infectious, admissions) = (0.0, 0.0, new double[DaysInSeason]);
            for (var day = 0; day < DaysInSeason; day++)
            {
                var newlyDosed = (CoverageOn(day + 1) - CoverageOn(day)) / (1 - CoverageOn(day));
                var rate =
                    Reproduction
                    * (1 + Winter * Math.Cos(Math.Tau * (day - 160) / 365))
                    / (Infectious * Susceptible * mixing);
                for (var step = 0; step < Substeps; step++)
                {
                    var force = (rate * infectious + Imports) / Substeps;
                    (exposed, infectious) = (
                        exposed * (1 - 1 / (Latent * Substeps)),
                        infectious + (exposed / Latent - infectious / Infectious) / Substeps
                    );
                    foreach (var (kind, (_, contacts)) in Kinds.Index())
                    {
                        var (ofOpen, ofDosed) = (
                            force * contacts * open[kind],
                            force * contacts * dosed[kind] * (1 - Blocking * Effectiveness)
                        );
                        admissions[day] += 2e5 * (ofOpen + force * contacts * dosed[kind] * (1 - Effectiveness));
                        exposed += contacts * (ofOpen + ofDosed);
                        var moved = newlyDosed / Substeps * open[kind];
                        (open[kind], dosed[kind]) = (open[kind] - ofOpen - moved, dosed[kind] - ofDosed + moved);
                    }
                }
            }

            return admissions;

            double CoverageOn(int day) =>
                Math.Max(0, day - 12) / 30.4 is var months
                    ? coverage * double.Lerp(Pace[(int)months], Pace[(int)months + 1], months % 1)
                    : 0;
        }
    }
}
