using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models;
using Bellwether.Models.Simlr;
using Bellwether.Training.Tasks;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Training.Simlr;

internal sealed class SimlrTrainer : ITrainer
{
    // With fewer infected than this, a week's rates are mostly chance.
    private const double FewestInfected = 50;
    private const int WeeksValidated = 4;

    public string Model => SimlrModel.Id;

    public IReadOnlyList<SearchRange> SearchSpace =>
        [new("history", 8, 60, Spacing.Whole), new("pooling", 0.1, 1000, Spacing.Log)];

    public Trained Train(TrainingTask task)
    {
        var (snapshot, settings) = (task.Snapshot, new SimlrSettings(task.Settings));
        task.Settings.Check();
        var tables = TablesFile.Load(settings.Tables);
        if (!ModelCatalog.Named(Model).Suits(task.Counts))
        {
            throw BellwetherException.BadData(
                "SIMLR forecasts weekly counts of a disease, or their running total. "
                    + $"If {task.Target} counts cases, say so: bellwether signals "
                    + $"{snapshot.Dataset.Name} --set {task.Target}.role=cases"
            );
        }

        var design = new SimlrDesign(
            settings.Expert,
            settings.Paths,
            task.Seed,
            tables,
            new Dictionary<string, string>(),
            new Dictionary<string, Trends>()
        );
        var histories = snapshot
            .Observe(task.Counts.Name, Step.Week)
            .Keys.AsParallel()
            .AsOrdered()
            .Select(location =>
                (
                    location,
                    weeks: RegionHistory.Of(snapshot, task.Counts.Name, location, tables[design.KeyOf(location)])
                )
            )
            .Where(region => region.weeks.Count >= 2)
            .ToList()
            .ToDictionary(region => region.location, region => region.weeks);
        if (histories.Count == 0)
        {
            throw BellwetherException.BadData(
                "SIMLR needs populations, and five weeks of counts. "
                    + "Ingest a table with the columns location and population."
            );
        }

        task.Report(0.5);
        var files = tables.ToDictionary(
            pair => pair.Key,
            pair => $"urgency-{Json.Sha256(pair.Value.Urgency)[..8]}.onnx"
        );
        var networks = files
            .DistinctBy(pair => pair.Value)
            .AsParallel()
            .AsOrdered()
            .Select(pair =>
                (
                    File: pair.Value,
                    Network: new UrgencyNetwork(tables[pair.Key].Urgency!, Randomness.For(task.Seed, pair.Value))
                )
            )
            .ToList()
            .ToDictionary(each => each.File, each => each.Network);
        design = design with { UrgencyFiles = files, Trends = FitTrends(histories, settings, heldOut: 0) };
        if (settings.Expert == Expert.Mixture)
        {
            design = design with
            {
                PolicyEffect = settings.PolicyEffect ? PolicyStudy.Of(snapshot, design, histories) : null,
            };
            design = settings.GrowthWeight > 0 ? WithGrowth(design, histories, settings) : design;
        }

        var policies = histories
            .Keys.SelectMany(location => tables[design.KeyOf(location)].Policies!)
            .Distinct()
            .Where(policy => snapshot.StepsOf(policy).Count > 0);
        return new(
            new Dictionary<string, byte[]>(networks.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.Export())))
            {
                [SimlrDesign.File] = Json.Write(design),
            },
            [task.Target, .. policies],
            Trained.Scores(
                Validate(histories, settings, trendWeight: 1),
                Validate(histories, settings, trendWeight: 0)
            ),
            [],
            new SimlrForecaster(design, (file, situation) => networks[file].Predict(situation))
        );
    }

    // A region's noise is the mean of its own and all regions' squared surprises, less what chance explains. Each week
    // counts by its cases, up to a few dozen.
    private static SimlrDesign WithGrowth(
        SimlrDesign design,
        Dictionary<string, IReadOnlyList<SirWeek>> histories,
        SimlrSettings settings
    )
    {
        const double LeastNoise = 0.05;
        var shared = GrowthExpert.SharedGrowth(histories.Values);
        var surprises = (
            from region in histories
            from week in Enumerable.Range(0, region.Value.Count - 1).TakeLast(settings.History)
            let cases = region.Value[week].Cases
            let grown = GrowthExpert.Growth(region.Value[week + 1].Cases, cases)
            let miss = grown - settings.Damping * GrowthExpert.Blended(region.Value, week, shared)
            select (
                region.Key,
                Weight: cases / (cases + FewestInfected),
                Square: Math.Min(1, miss * miss) - 2 / (cases + 4)
            )
        ).ToList();
        var ofAll = (surprises.Sum(each => each.Weight * each.Square) / surprises.Sum(each => each.Weight)).Or(0.1);
        var byRegion = surprises.ToLookup(each => each.Key);
        return design with
        {
            Growth = new(settings.GrowthWeight, settings.Damping),
            Trends = design.Trends.ToDictionary(
                pair => pair.Key,
                pair => pair.Value with { GrowthNoise = NoiseOf(pair.Key) }
            ),
        };

        double NoiseOf(string region)
        {
            var sum = byRegion[region].Sum(each => each.Weight * each.Square) + settings.History * ofAll;
            var weight = byRegion[region].Sum(each => each.Weight) + settings.History;
            return Math.Sqrt(Math.Max(LeastNoise * LeastNoise, sum / weight));
        }
    }

    // One expert's mean absolute log error on the last four weeks, with trends fitted before them.
    private static double Validate(
        Dictionary<string, IReadOnlyList<SirWeek>> histories,
        SimlrSettings settings,
        double trendWeight
    )
    {
        var trends = FitTrends(histories, settings, WeeksValidated);
        var errors =
            from pair in histories
            where pair.Value.Count > WeeksValidated
            let forecast = new Experts([.. pair.Value.SkipLast(WeeksValidated)], trends[pair.Key]).Run([
                .. Enumerable.Repeat(trendWeight, WeeksValidated),
            ])
            from week in forecast.Zip(pair.Value.TakeLast(WeeksValidated))
            select Math.Abs(Math.Log((week.First.Cases + 1) / (week.Second.Cases + 1)));
        return Sample.Mean([.. errors]);
    }

    private static Dictionary<string, Trends> FitTrends(
        Dictionary<string, IReadOnlyList<SirWeek>> histories,
        SimlrSettings settings,
        int heldOut
    )
    {
        var rows = histories.ToDictionary(
            pair => pair.Key,
            pair =>
                Enumerable
                    .Range(RateTrend.Lags, Math.Max(0, pair.Value.Count - heldOut - RateTrend.Lags))
                    .Select(week => pair.Value.Skip(week - RateTrend.Lags).Take(RateTrend.Lags + 1).Reverse().ToArray())
                    .TakeLast(settings.History)
                    .Where(weeks => weeks.All(week => week.State.Infected >= FewestInfected))
                    .ToList()
        );
        var all = rows[PolicyTables.Default] = [.. rows.Values.SelectMany(region => region)];
        var (beta, gamma) = (
            new Regression(all, week => week.Beta, settings),
            new Regression(all, week => week.Gamma, settings)
        );
        return rows.ToDictionary(
            pair => pair.Key,
            pair => new Trends(
                beta.Fit(pair.Value),
                gamma.Fit(pair.Value),
                Math.Sqrt(
                        Sample.Mean([
                            .. (pair.Value.Count > RateTrend.Lags ? pair.Value : all).Select(weeks =>
                                Math.Pow(Math.Log((weeks[0].Cases + 1) / (weeks[1].Cases + 1)), 2)
                            ),
                        ])
                    )
                    .Or(0.3)
            )
        );
    }

    /// <summary>Least squares of a week's rate on the three before. A row is four weeks, newest first.</summary>
    private sealed class Regression
    {
        private readonly Func<SirWeek, double> _rateOf;
        private readonly SimlrSettings _settings;
        private readonly List<SirWeek[]> _all;
        private readonly Matrix<double> _pooled;

        public Regression(List<SirWeek[]> all, Func<SirWeek, double> rateOf, SimlrSettings settings)
        {
            (_all, _rateOf, _settings) = (all, rateOf, settings);
            _pooled = Moments(all) * (settings.Pooling / Math.Max(1, all.Count));
        }

        public RateTrend Fit(List<SirWeek[]> rows)
        {
            const int Size = RateTrend.Lags + 1;
            var moments = Moments(rows) + _pooled;
            var normal = moments.SubMatrix(0, Size, 0, Size) + Matrix<double>.Build.DenseIdentity(Size) * 1e-9;
            var enough = rows.Count + Math.Min(_settings.Pooling, _all.Count) > 2 * Size;
            var trend = enough
                ? new([.. normal.Cholesky().Solve(moments.Column(Size, 0, Size))], 0)
                : RateTrend.Unchanged;
            var errors = (rows.Count > Size ? rows : _all).Select(weeks =>
                Math.Pow(_rateOf(weeks[0]) - trend.Next([.. weeks.Skip(1).Reverse().Select(_rateOf)]), 2)
            );
            return trend with { Deviation = Math.Sqrt(Sample.Mean([.. errors])).Or(0.02) };
        }

        // Σ v·vᵀ for v = (1, the three lags, the rate): both sides of the normal equations.
        private Matrix<double> Moments(List<SirWeek[]> rows) =>
            rows.Select(weeks =>
                    Vector<double>.Build.Dense([
                        _settings.Intercept ? 1 : 0,
                        .. weeks.Skip(1).Select(_rateOf),
                        _rateOf(weeks[0]),
                    ])
                )
                .Aggregate(Matrix<double>.Build.Dense(RateTrend.Lags + 2, RateTrend.Lags + 2), (sum, row) =>
                    sum + row.OuterProduct(row)
                );
    }
}
