using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Columns;
using Bellwether.Models.Pooled;
using Bellwether.Training.Export;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Each network leaves out every n-th season. Its errors on those seasons are honest, and give the validation loss.
/// </summary>
internal sealed class PooledTrainer : ITrainer
{
    private const int FewestPeriods = 16;

    private const double LeastYearsForSeason = 1.5;
    private const int MostEpochs = 40;

    private const int FewRows = 5000;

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

    public Trained Train(TrainingTask task)
    {
        var settings = new PooledSettings(task.Settings, task.Step);
        task.Settings.Check();
        task = task.OnSample();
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
            var calendar = plan.Columns.IndicesOf(column => column.Group == ColumnGroup.Season);
            rows.ForEach(row => Array.ForEach(calendar, column => row.Features[column] = 0));
        }

        var folds = Folds(dates, years > settings.Networks ? plan.Context.Season : null, settings.Networks);
        task.Report(0.2);

        var standardiser = new Standardiser(rows);
        var networks = new QuantileNetwork[settings.Networks];
        task.ForEach(networks.Length, from: 0.2, work: fold =>
        {
            var random = Randomness.For(task.Seed, $"network {fold}");
            List<TrainingRow> bag = [.. rows.Where(row => folds[row.Date] != fold)];
            var sampler = new RowSampler(bag.Count > 0 ? bag : rows, plan.Columns, settings.Stretch, random);
            networks[fold] = FitNetwork(sampler, plan.Steps, rows.Count, standardiser, settings, random);
        });

        var errors = PastErrors(networks, rows, folds);

        List<Calibration> calibrations =
        [
            .. errors
                .AsParallel()
                .AsOrdered()
                .Select(step =>
                    settings.Calibrate
                        ? Calibrator.Fit(step, doubtMedian: rows.Count < FewRows, settings.Widen)
                        : Calibration.None
                ),
        ];
        var leads = plan.Context.LeadsOf(plan.Context.Target);
        var design = new PooledDesign(
            settings.Correction,
            leads.Count > 0,
            TreeWeight: 0,
            standardiser.Mean,
            calibrations
        )
        {
            Layout = plan.Context,
        };
        var inMemory = NetworkMean.Of(
            asked =>
                [.. from row in asked from network in networks from output in network.Predict([row])[0] select output],
            plan.Steps
        );
        return new(
            Export(design, standardiser, networks),
            [task.Target, .. plan.Signals.Skip(1).Union(leads)],
            Trained.Scores(
                Sample.Mean([.. errors.Zip(calibrations, Calibrator.Score)]),
                Sample.Mean([.. errors.Select(Calibrator.BaselineScore)])
            ),
            settings.AsksForTrees ? ["Its settings ask for trees, which are no longer trained."] : [],
            new PooledForecaster(new(design, plan.Columns, inMemory))
        )
        {
            Columns = plan.Columns.Names,
        };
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
                            NetworkMean.Sorted(pair.Second, step),
                            pair.First.Changes[step - 1]
                        ))
                        .ToList()
                ),
        ];
    }

    private static Dictionary<string, byte[]> Export(
        PooledDesign design,
        Standardiser standardiser,
        QuantileNetwork[] networks
    )
    {
        var graph = new OnnxGraph("pooled-networks");
        var standardised = standardiser.AddTo(graph, graph.Input("features", standardiser.Mean.Length));
        graph.Output(
            "changes",
            graph.Apply("Concat", [.. networks.Select(network => network.AddTo(graph, standardised))], ("axis", 1L)),
            networks.Length * networks[0].Outputs
        );
        return new() { [PooledDesign.File] = Json.Write(design), [PooledModel.NetworksFile] = graph.ToBytes() };
    }
}
