using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Models.Baseline;
using Bellwether.Models.DeepCovid;
using Bellwether.Models.DeepCovidNet;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Format1;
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
        new EnsembleModel(Named),
        new PooledModel(design => new Format1PooledInputs(design)),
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

    public static IModel Named(string name) =>
        All.FirstOrDefault(model => model.Name == name)
        ?? throw BellwetherException.Unknown(Fault.WrongCall, "model", name, All.Select(model => model.Name));

    /// <summary>
    /// Sorts the choices for a request that names no model: trained models, then <c>prior</c>, then the baseline; among
    /// those, finer steps first, then as listed.
    /// </summary>
    public static (int, Step, int) Preference(string model, Step step) =>
        (
            model switch
            {
                BaselineModel.Id => 2,
                PriorModel.Id => 1,
                _ => 0,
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
