using Bellwether.Core;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Models.DeepCovid;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.DeepCovid;

internal sealed class DeepCovidTrainer : ITrainer
{
    // Each location has hundreds of networks of its own.
    private const int MostLocations = 300;

    public string Model => DeepCovidModel.Id;

    public IReadOnlyList<SearchRange> SearchSpace =>
        [
            new("l2", 0.001, 3, Spacing.Log),
            new("epochs", 10, 300, Spacing.Whole),
            new("learning-rate", 0.002, 0.05, Spacing.Log),
        ];

    public Trained Train(TrainingTask task)
    {
        var settings = new DeepCovidSettings(task.Settings, task.Step, task.Horizon);
        task.Settings.Check();
        var (snapshot, signal) = (task.Snapshot, task.Counts.Name);
        var groups = SignalGroups.For(snapshot, signal, settings.Groups);
        var design = new DeepCovidDesign(
            signal,
            task.Step,
            settings.Transform,
            settings.Lags,
            settings.Horizon,
            groups,
            new Dictionary<string, RegionDesign>(),
            new Dictionary<string, string>()
        );
        List<string> available =
        [
            .. snapshot
                .Clean(signal, task.Step)
                .Where(pair => pair.Value.Series.Newest is not null)
                .Select(pair => pair.Key),
        ];
        List<string> locations =
        [
            .. settings.Locations?.Select(location => snapshot.Profile.Places.Find(location, available)).Distinct()
                ?? available,
        ];
        if (locations.Count > MostLocations)
        {
            throw BellwetherException.BadData(
                $"DeepCOVID trains each location apart, and takes at most {MostLocations}. "
                    + "Choose some with --set locations=A,B."
            );
        }

        var results = new Region?[locations.Count];
        task.ForEach(locations.Count, i =>
            results[i] = Fit(
                task,
                new(snapshot, design, locations[i]),
                design,
                settings,
                locations[i],
                $"region-{i}.onnx"
            )
        );
        var fitted = locations
            .Zip(results)
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First, pair => pair.Second!);
        var shortage =
            $"DeepCOVID needs at least {RegionFit.FewestRows + settings.Steps + settings.Lags - 1} "
            + $"{task.Step.Name()}s of {signal}.";
        design = design with
        {
            Regions =
                fitted.Count > 0
                    ? fitted.ToDictionary(pair => pair.Key, pair => pair.Value.Design)
                    : throw BellwetherException.BadData(shortage),
            Refused = locations.Except(fitted.Keys).ToDictionary(location => location, _ => shortage),
        };
        return new(
            new Dictionary<string, byte[]>(
                fitted.Values.Select(region => KeyValuePair.Create(region.Design.File, region.Graph))
            )
            {
                [DeepCovidDesign.File] = Json.Write(design),
            },
            [task.Target, .. groups.Values.SelectMany(group => group).Distinct()],
            Trained.Scores(
                Sample.Mean([.. fitted.Values.Select(region => region.Loss.Ours)]),
                Sample.Mean([.. fitted.Values.Select(region => region.Loss.Flat)])
            ),
            [],
            new DeepCovidForecaster(design, (location, inputs) => fitted[location].Fit.Predict(inputs))
        );
    }

    private static Region? Fit(
        TrainingTask task,
        RegionTable table,
        DeepCovidDesign design,
        DeepCovidSettings settings,
        string location,
        string file
    )
    {
        var (signals, newest) = (table.Signals, table.Target.Count - 1);
        var fit = new RegionFit(table, signals, newest, settings);
        if (!fit.CanReach(settings.Steps))
        {
            return null;
        }

        fit.Train(settings.Steps, settings.Bootstraps, settings.Restarts, Randomness.For(task.Seed, location));
        var ablations =
            task.Purpose == Purpose.Service && settings.ExplainOrigins > 0
                ? new GroupAblation(table, design, settings, task.Seed).Run(task.Snapshot.AsOf)
                : null;
        List<double> noise = [.. fit.Noise.Select(spread => settings.Residual ? spread : 0)];
        return new(
            new(file, signals, noise, ablations),
            fit,
            fit.Export(),
            task.Purpose == Purpose.Backtest ? (double.NaN, double.NaN) : Validate(table, settings, task.Seed)
        );
    }

    // Refitted without the last steps: the mean absolute log error on them of the replicas' median, and of no change.
    private static (double Ours, double Flat) Validate(RegionTable table, DeepCovidSettings settings, int seed)
    {
        var steps = settings.Steps - settings.Slack;
        var origin = table.Target.Count - 1 - steps;
        return
            origin > 0
            && !double.IsNaN(table.ValueAt(origin))
            && new RegionFit(table, table.Signals, origin, settings) is var fit
            && fit.CanReach(steps)
            ? (
                Error(fit.Train(steps, ReplicaBlock.Width, restarts: 1, new(seed)).Forecasts.Select(Sample.Median)),
                Error(Enumerable.Repeat(table.ValueAt(origin), steps))
            )
            : (double.NaN, double.NaN);

        double Error(IEnumerable<double> forecasts) =>
            Sample.Mean([
                .. forecasts.Select(
                    (forecast, step) =>
                        Math.Abs(Math.Log((forecast + 1) / (Math.Max(0, table.ValueAt(origin + step + 1)) + 1)))
                ),
            ]);
    }

    private sealed record Region(RegionDesign Design, RegionFit Fit, byte[] Graph, (double Ours, double Flat) Loss);
}
