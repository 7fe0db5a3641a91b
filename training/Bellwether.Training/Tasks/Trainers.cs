using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Format2;
using Bellwether.Models.Imported;
using Bellwether.Models.Onnx;

namespace Bellwether.Training.Tasks;

/// <summary>What to train. With no step, the finest that the model and the data allow.</summary>
internal sealed record Recipe(
    ModelName Model,
    TargetName Target,
    Step? Step = null,
    int Seed = Recipe.DefaultSeed,
    IReadOnlyDictionary<string, string>? Settings = null
)
{
    public const int DefaultSeed = 0;

    public Purpose Purpose { get; init; }

    /// <summary>The last horizon; null for the model's usual one.</summary>
    public int? Horizon { get; init; }

    /// <summary>
    /// Where an ensemble leaves its members, and where they are looked for before they are trained again.
    /// </summary>
    public MemberCache? MemberCache { get; init; }

    /// <summary>The dataset's imported models that are in service, which it may name.</summary>
    public IReadOnlyList<ModelVersion> Imported { get; init; } = [];

    /// <summary>
    /// Whether its settings may hold defaults that nobody chose, which the new version must not keep.
    /// </summary>
    public bool HasRecordedDefaults { get; private init; }

    /// <summary>What makes a version again, with the settings that the user gave it.</summary>
    public static Recipe Of(Manifest old) =>
        new(old.Model, old.Target, old.Step, old.Seed, old.Given ?? Format2Settings.WithoutFormerDefaults(old))
        {
            Horizon = old.Horizon,
            HasRecordedDefaults = old.Given is null,
        };

    public IModel ModelIn(Snapshot snapshot) =>
        ModelCatalog.In(snapshot, Model, Imported.Select(version => version.Manifest.Model.Value));
}

/// <param name="InMemory">The same model as the trainer holds it.</param>
internal sealed record TrainedVersion(ModelVersion Version, LoadedModel InMemory);

internal static class Trainers
{
    private static readonly Dictionary<string, ITrainer> ByModel = typeof(ITrainer)
        .Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(ITrainer)))
        .Select(type => (ITrainer)Activator.CreateInstance(type)!)
        .ToDictionary(trainer => trainer.Model);

    public static ITrainer For(string model) => ByModel[ModelCatalog.IsImported(model) ? ImportedModel.Id : model];

    public static TrainedVersion Train(
        Snapshot snapshot,
        Recipe recipe,
        IProgress<double>? progress,
        CancellationToken cancel
    )
    {
        if (recipe.MemberCache?.Find(snapshot, recipe) is { } kept)
        {
            return kept;
        }

        var model =
            recipe.Settings?.ContainsKey(ImportedModel.FileSetting) == true && ModelCatalog.IsImported(recipe.Model)
                ? new ImportedModel(recipe.Model)
                : recipe.ModelIn(snapshot);
        snapshot = model.Complete(snapshot);
        var step = model.StepFor(snapshot, recipe.Target, recipe.Step);
        ForecastCalendar.CheckHorizon(step, recipe.Horizon);
        var given = recipe.Settings?.ToDictionary() ?? [];
        var horizon = step == Step.Day ? null : recipe.Horizon;
        if (step == Step.Day && recipe.Horizon is { } days)
        {
            given["horizon"] = Text.Exact(days);
        }

        var settings = new Settings(given);
        var trained = For(recipe.Model)
            .Train(
                new(snapshot, recipe.Target, step, settings, recipe.Seed, progress, cancel)
                {
                    Purpose = recipe.Purpose,
                    Horizon = horizon,
                    MemberCache = recipe.MemberCache,
                    Model = model,
                    Imported = recipe.Imported,
                }
            );
        var manifest = new Manifest(
            snapshot.Dataset.Name,
            recipe.Model,
            recipe.Target,
            step,
            snapshot.AsOf,
            recipe.Seed,
            settings.Effective,
            trained.Inputs,
            trained.Files.ToDictionary(file => file.Key, file => Text.Sha256(file.Value)),
            trained.Validation.Where(score => double.IsFinite(score.Value)).ToDictionary(),
            trained.Notes,
            trained.Inputs.Any(signal =>
                PlaceSample
                    .Of(snapshot, recipe.Target, step)
                    .Observe(signal, snapshot.StepsOf(signal)[0])
                    .Values.Any(observed => observed.Revised)
            )
        )
        {
            Horizon = horizon,
            Edition = snapshot.Edition.Number,
            Columns = trained.Columns,
            Given = recipe.HasRecordedDefaults ? settings.Changed : given,
        };
        manifest =
            recipe.Purpose == Purpose.Service
                ? manifest with
                {
                    Samples = GraphSamples.Of(new(manifest, trained.Files)),
                }
                : manifest;
        progress?.Report(1);
        return new(new(manifest, trained.Files), new(manifest, trained.InMemory));
    }
}
