using System.Collections.Concurrent;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Forecasting;

namespace Bellwether.Training.Tasks;

/// <summary>
/// The training side of a method. <see cref="Trainers"/> finds every implementation in this assembly.
/// </summary>
internal interface ITrainer
{
    /// <summary>The name under which the method is in <see cref="ModelCatalog"/>.</summary>
    string Model { get; }

    /// <summary>The settings that <c>tune</c> searches unless told otherwise.</summary>
    IReadOnlyList<SearchRange> SearchSpace => [];

    /// <summary>Reads and checks the task's settings before it does any work.</summary>
    Trained Train(TrainingTask task);
}

/// <summary>
/// What a model is trained for. Forecasts are the same for each; a trainer may skip work that the purpose does not
/// read.
/// </summary>
internal enum Purpose
{
    Service,

    /// <summary>No explanations are read.</summary>
    Tuning,

    /// <summary>Neither explanations nor validation scores are read.</summary>
    Backtest,
}

/// <param name="Progress">Told the share of the work that is done.</param>
internal sealed record TrainingTask(
    Snapshot Snapshot,
    TargetName Target,
    Step Step,
    Settings Settings,
    int Seed,
    IProgress<double>? Progress,
    CancellationToken Cancel
)
{
    public Purpose Purpose { get; init; }

    /// <summary>The last horizon by week or month; null for the usual one. By day it is a setting.</summary>
    public int? Horizon { get; init; }

    /// <summary>What the models work on: the target, or the counts of a running total.</summary>
    public Signal Counts => Snapshot.Catalog[Snapshot.Catalog.CountOf(Target)];

    public MemberCache? MemberCache { get; init; }

    /// <summary>What is being trained, for a trainer that serves several names.</summary>
    public IModel? Model { get; init; }

    /// <inheritdoc cref="Recipe.Imported"/>
    public IReadOnlyList<ModelVersion> Imported { get; init; } = [];

    /// <summary>The same task on a <see cref="PlaceSample"/>, for a model that has no parameters by location.</summary>
    public TrainingTask OnSample() => this with { Snapshot = PlaceSample.Of(Snapshot, Target, Step) };

    /// <summary>The version in service of an imported model, for this target and step.</summary>
    public ModelVersion? ImportedAs(string name) =>
        Imported.FirstOrDefault(each =>
            each.Manifest.Model == name && (each.Manifest.Target, each.Manifest.Step) == (Target, Step)
        );

    /// <summary>
    /// Does pieces of work side by side, and reports them as the part of the whole between two shares.
    /// </summary>
    public void ForEach(int pieces, Action<int> work, double from = 0, double to = 0.98)
    {
        var (done, gate) = (0, new Lock());
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, pieces), EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            piece =>
            {
                work(piece);
                lock (gate)
                {
                    Report(double.Lerp(from, to, (double)++done / pieces));
                }
            }
        );
    }

    /// <summary>Whether a fault in one part leaves the rest worth doing.</summary>
    public bool CanGoOnAfter(Exception fault) => !Cancel.IsCancellationRequested && fault is not OutOfMemoryException;

    public void Report(double done)
    {
        Cancel.ThrowIfCancellationRequested();
        Progress?.Report(done);
    }
}

/// <param name="InMemory">
/// The model as the trainer holds it, with no ONNX involved: what the exported files must agree with.
/// </param>
internal sealed record Trained(
    IReadOnlyDictionary<string, byte[]> Files,
    IReadOnlyList<string> Inputs,
    IReadOnlyDictionary<string, double> Validation,
    IReadOnlyList<string> Notes,
    IForecaster InMemory
)
{
    /// <inheritdoc cref="Manifest.Columns"/>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The two validation scores that every trainer gives.</summary>
    public static Dictionary<string, double> Scores(double loss, double baselineLoss) =>
        new() { [Manifest.Loss] = loss, [Manifest.BaselineLoss] = baselineLoss };
}
