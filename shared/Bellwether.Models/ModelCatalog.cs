using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Baseline;
using Bellwether.Models.DeepCovid;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Format1;
using Bellwether.Models.Format2;
using Bellwether.Models.Imported;
using Bellwether.Models.Pooled;
using Bellwether.Models.Prior;
using Bellwether.Models.Seasonal;
using Bellwether.Models.Seir;
using Bellwether.Models.Simlr;

namespace Bellwether.Models;

internal static class ModelCatalog
{
    /// <summary>Every method, in the order in which a request that names none prefers them.</summary>
    public static IReadOnlyList<IModel> All { get; } =
    [
        new EnsembleModel(Of),
        new PooledModel(
            (design, manifest) =>
                design.Layout is { } context ? Format2Columns.Of(context) : Format1Columns.Of(design, manifest.Target),
            Format2Trees.Beside
        ),
        new AdaptedModel(),
        new SeirModel(Format1Seir.Upgrade),
        new DeepCovidNetModel(),
        new DeepCovidModel(),
        new SimlrModel(),
        new SeasonalModel(),
        new ImportedModel(),
        new PriorModel(),
        new BaselineModel(),
    ];

    /// <summary>One of ours, or an error.</summary>
    /// <param name="imported">The names of a dataset's other models, which are accepted too.</param>
    public static IModel Named(string name, params IEnumerable<string> imported) =>
        Ours(name)
        ?? (
            imported.Contains(name)
                ? new ImportedModel(name)
                : throw BellwetherException.Unknown(
                    Fault.WrongCall,
                    "model",
                    name,
                    All.Select(model => model.Name).Union(imported)
                )
        );

    /// <summary>The same, or a model whose runs were imported into a snapshot.</summary>
    public static IModel In(Snapshot snapshot, string name, params IEnumerable<string> imported) =>
        snapshot.ImportedRuns.Any(release => release.Source == name)
            ? new ImportedRunsModel(name)
            : Named(name, imported.Union(snapshot.ImportedRuns.Select(release => release.Source)));

    /// <summary>The model that a version is of.</summary>
    public static IModel Of(Manifest manifest) =>
        Ours(manifest.Model)
        ?? (manifest.Checksums.Count > 0 ? new ImportedModel(manifest.Model) : new ImportedRunsModel(manifest.Model));

    /// <summary>Null for a name that only a dataset knows.</summary>
    public static IModel? Ours(string name) => All.FirstOrDefault(model => model.Name == name);

    /// <summary>Whether it was made elsewhere, and so is never retrained here.</summary>
    public static bool IsImported(string name) => Ours(name) is null or ImportedModel;

    /// <summary>
    /// Sorts the choices for a request that names no model: trained models, then <c>prior</c>, then those imported
    /// under their own names, then the baseline; among those, finer steps first, then as listed.
    /// </summary>
    public static (int, Step, int) Preference(string model, Step step) =>
        (
            model switch
            {
                BaselineModel.Id => 3,
                PriorModel.Id => 1,
                _ => Ours(model) is null ? 2 : 0,
            },
            step,
            All.TakeWhile(other => other.Name != model).Count()
        );

    /// <summary>The step asked for, or else the finest that both the model and the data allow.</summary>
    public static Step StepFor(this IModel model, Snapshot snapshot, string target, Step? asked)
    {
        var inData = model.Complete(snapshot).Require(target, "target");
        var possible = inData.Intersect(model.Steps).ToList();
        return possible.Where(step => step == (asked ?? step)).Cast<Step?>().FirstOrDefault()
            ?? throw new BellwetherException(
                Fault.BadData,
                $"{model.Name} cannot forecast {target} by {(asked ?? inData[0]).Name()}: "
                    + $"the model works by {Words(model.Steps)}, and the data come by {Words(inData)}.",
                "step",
                [.. possible.Select(Text.Name)]
            );

        static string Words(IEnumerable<Step> steps) => string.Join(" or ", steps.Select(Text.Name));
    }
}
