using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Models.Pooled;
using Bellwether.Training.Export;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Each network leaves out every n-th season. Its errors on those seasons are honest, and set the width of the
/// intervals.
/// </summary>
internal sealed class PooledTrainer : ITrainer
{
    private const int FewestPeriods = 16;

    private const double LeastYearsForSeason = 1.5;
    private const int MostEpochs = 40;
    private const int FewestForTrees = 500;
    private const int FewRows = 5000;
    private const int LeastInLeaf = 150;
    private const int MostErrors = 4000;
    private const int MostRowsForLine = 16_384;

    public string Model => PooledModel.Id;

    public IReadOnlyList<SearchRange> SearchSpace =>
        [
            new("learning-rate", 0.001, 0.02, Spacing.Log),
            new("weight-decay", 0.01, 2, Spacing.Log),
            new("noise", 0, 1),
            new("hidden", 16, 128, Spacing.Whole),
        ];

    /// <summary>Whether the trees' native library can be used.</summary>
    public bool HasNativeTrees { get; init; } = LightGbm.IsAvailable;

    public Trained Train(TrainingTask task)
    {
        var settings = new PooledSettings(task.Settings, task.Step);
        task.Settings.Check();
        var plan = new PooledPlan(task, settings);
        var rows = new TrainingRows(task.Snapshot, plan, settings.Correction).Build();
        List<DateOnly> dates = [.. rows.Select(row => row.Date).Distinct().Order()];
        if (dates.Count < FewestPeriods - PooledForecaster.FewestPeriods || !rows.Any(row => row.IsTarget))
        {
            throw BellwetherException.BadData(
                $"The pooled model needs at least {FewestPeriods} {task.Step.Name()}s of "
                    + $"{task.Target}. Until then, use the baseline."
            );
        }

        // One pass through the calendar cannot tell a season from the events of that year, so the calendar is hidden.
        var years = dates[^1].DaysSince(dates[0]) / Dates.DaysInYear;
        if (years < LeastYearsForSeason)
        {
            rows.ForEach(row => row.Features.AsSpan()[plan.Inputs.Season].Clear());
        }

        var folds = Folds(dates, years > settings.Networks ? plan.Layout.Season : null, settings.Networks);
        task.Report(0.2);

        var wantsTrees = settings.TreeWeight > 0 && rows.Count >= FewestForTrees;
        var standardiser = new Standardiser(rows);
        var (networks, trees) = FitMembers(
            task,
            settings,
            plan,
            standardiser,
            rows,
            folds,
            wantsTrees && HasNativeTrees
        );
        var errors = PastErrors(networks, rows, folds);
        List<Calibration> calibrations =
        [
            .. errors
                .AsParallel()
                .AsOrdered()
                .Select(step =>
                    settings.Calibrate ? Calibrator.Fit(step, doubtMedian: rows.Count < FewRows) : Calibrator.None
                ),
        ];
        var leads = plan.Inputs.LeadsOf(plan.Layout.Target);
        var treeWeight = trees.Count > 0 ? settings.TreeWeight : 0;
        var design = new PooledDesign(settings.Correction, leads.Count > 0, treeWeight, standardiser.Mean, calibrations)
        {
            Layout = plan.Layout,
        };

        var blend = new PooledBlend(
            design,
            plan.Inputs,
            inputs =>
                [
                    .. inputs
                        .Chunk(plan.Inputs.Count)
                        .SelectMany(row => networks.SelectMany(network => network.Predict([row])[0])),
                ],
            inputs =>
                [
                    .. inputs
                        .Chunk(plan.Inputs.Count + 1)
                        .SelectMany(row => Tree.Sum(trees, row, PooledDesign.TreeLevels.Length)),
                ]
        );
        return new(
            Export(design, standardiser, networks, trees),
            [task.Target, .. plan.Signals.Skip(1).Union(leads)],
            Trained.Scores(
                Sample.Mean([.. errors.Zip(calibrations, Calibrator.Score)]),
                Sample.Mean([.. errors.Select(Calibrator.BaselineScore)])
            ),
            wantsTrees && !HasNativeTrees
                ?
                [
                    "Trained without its trees: LightGBM's native library does not load here (it needs x64, "
                        + "and libgomp1 on Linux).",
                ]
                : [],
            new PooledForecaster(blend)
        );
    }

    // Whole seasons where there are enough of them, and otherwise two blocks of time for each network.
    private static Dictionary<DateOnly, int> Folds(List<DateOnly> dates, Season? season, int networks)
    {
        return dates.Index().ToDictionary(date => date.Item, date => BlockOf(date.Index) % networks);

        int BlockOf(int index) =>
            season is null
                ? index * 2 * networks / dates.Count
                : season.NumberOf(dates[index]) - season.NumberOf(dates[0]);
    }

    private static (QuantileNetwork[] Networks, List<Tree> Trees) FitMembers(
        TrainingTask task,
        PooledSettings settings,
        PooledPlan plan,
        Standardiser standardiser,
        List<TrainingRow> rows,
        Dictionary<DateOnly, int> folds,
        bool withTrees
    )
    {
        var networks = new QuantileNetwork[settings.Networks];
        var trees = new IReadOnlyList<Tree>[withTrees ? PooledDesign.TreeLevels.Length : 0];
        task.ForEach(trees.Length + networks.Length, from: 0.2, work: member =>
        {
            var random = Randomness.For(
                task.Seed,
                member < trees.Length ? $"trees {member}" : $"network {member - trees.Length}"
            );
            if (member < trees.Length)
            {
                trees[member] = FitTrees(
                    new(rows, plan.Inputs, settings.Stretch, random),
                    plan,
                    Math.Min(settings.TreeRows, plan.Steps * rows.Count),
                    settings,
                    member,
                    random
                );
            }
            else
            {
                var fold = member - trees.Length;
                List<TrainingRow> bag = [.. rows.Where(row => folds[row.Date] != fold)];
                var sampler = new RowSampler(bag.Count > 0 ? bag : rows, plan.Inputs, settings.Stretch, random);
                networks[fold] = FitNetwork(sampler, plan.Steps, rows.Count, standardiser, settings, random);
            }
        });
        return (networks, [.. trees.SelectMany(level => level)]);
    }

    private static QuantileNetwork FitNetwork(
        RowSampler sampler,
        int steps,
        int rows,
        Standardiser standardiser,
        PooledSettings settings,
        Random random
    )
    {
        var network = new QuantileNetwork(standardiser, steps, settings.Hidden, random);
        var batches = Math.Min(settings.Batches, 20 + MostEpochs * rows / QuantileNetwork.Batch);
        network.Train(sampler, batches, settings, random);
        if (settings.LineWeight > 0)
        {
            // A line needs far fewer rows than a network has seen.
            var count = Math.Min(MostRowsForLine, batches * QuantileNetwork.Batch / 4);
            network.DrawTowardRegression(sampler, count, (float)settings.LineWeight);
        }

        return network;
    }

    // One model serves every step: the step is an input, and the label is divided by its root, as a random walk's
    // spread would be.
    private static IReadOnlyList<Tree> FitTrees(
        RowSampler sampler,
        PooledPlan plan,
        int count,
        PooledSettings settings,
        int output,
        Random random
    )
    {
        var width = plan.Inputs.Count + 1;
        var (inputs, labels) = (new float[count * width], new float[count]);
        var changes = new float[plan.Steps];
        for (var row = 0; row < count; )
        {
            var step = 1 + random.Next(plan.Steps);
            sampler.Next(inputs.AsSpan(row * width, width - 1), changes);
            labels[row] = changes[step - 1] / MathF.Sqrt(step);
            inputs[row * width + width - 1] = step;
            row += float.IsNaN(labels[row]) ? 0 : 1;
        }

        return LightGbm.FitQuantile(
            inputs,
            labels,
            Quantiles.Levels[PooledDesign.TreeLevels[output]],
            settings.Trees,
            LeastInLeaf,
            random.Next(),
            output
        );
    }

    // By step. Rows as they were released come first, since they carry the roughness of the newest weeks; the newest
    // settled rows make up the number.
    private static List<PastError>[] PastErrors(
        QuantileNetwork[] networks,
        List<TrainingRow> rows,
        Dictionary<DateOnly, int> folds
    )
    {
        var released = rows.Where(row => row.AsReleased).Select(row => row.Date).ToHashSet();
        var chosen = rows.Where(row => row.IsTarget && row.AsReleased == released.Contains(row.Date))
            .OrderByDescending(row => row.AsReleased)
            .ThenByDescending(row => row.Date)
            .Take(MostErrors);
        var forecasts = chosen
            .GroupBy(row => folds[row.Date])
            .SelectMany(fold => fold.Zip(networks[fold.Key].Predict([.. fold.Select(row => row.Features)])))
            .ToList();
        return
        [
            .. Enumerable
                .Range(1, rows[0].Changes.Length)
                .Select(step =>
                    forecasts
                        .Where(pair => !float.IsNaN(pair.First.Changes[step - 1]))
                        .Select(pair => new PastError(
                            PooledBlend.Sorted(pair.Second, step),
                            pair.First.Changes[step - 1]
                        ))
                        .ToList()
                ),
        ];
    }

    private static Dictionary<string, byte[]> Export(
        PooledDesign design,
        Standardiser standardiser,
        QuantileNetwork[] networks,
        List<Tree> trees
    )
    {
        var graph = new OnnxGraph("pooled-networks");
        var standardised = standardiser.AddTo(graph, graph.Input("features", standardiser.Mean.Length));
        graph.Output(
            "changes",
            graph.Apply("Concat", [.. networks.Select(network => network.AddTo(graph, standardised))], ("axis", 1L)),
            networks.Length * networks[0].Outputs
        );
        var files = new Dictionary<string, byte[]>
        {
            [PooledDesign.File] = Json.Write(design),
            [PooledModel.NetworksFile] = graph.ToBytes(),
        };
        if (trees.Count > 0)
        {
            var (forest, levels) = (new OnnxGraph("pooled-trees"), PooledDesign.TreeLevels.Length);
            forest.Output(
                "changes",
                Tree.AddTo(forest, forest.Input("features", standardiser.Mean.Length + 1), trees, levels),
                levels
            );
            files[PooledModel.TreesFile] = forest.ToBytes();
        }

        return files;
    }
}
