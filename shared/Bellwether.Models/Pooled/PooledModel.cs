using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;
using Bellwether.Models.Pooled.Inputs;

namespace Bellwether.Models.Pooled;

/// <summary>Bagged quantile networks and boosted trees, trained on every location and related signal at once.</summary>
/// <param name="earlierInputs">The inputs of a design that has no layout of its own.</param>
internal sealed class PooledModel(Func<PooledDesign, PooledInputs> earlierInputs) : IModel
{
    public const string Id = "pooled";

    /// <summary>Takes <c>features</c>; gives <c>changes</c> in z by network, step and level.</summary>
    public const string NetworksFile = "networks.onnx";

    /// <summary>
    /// Takes <c>features</c> with the step appended; gives <c>changes</c> in z over the root of the step, at the trees'
    /// levels.
    /// </summary>
    public const string TreesFile = "trees.onnx";

    public string Name => Id;

    public bool AllowsForSurprises => true;

    public IReadOnlyList<Step> Steps => [Step.Week, Step.Month];

    public bool ReachesAnyHorizon(Step step) => step == Step.Month;

    public IForecaster Load(ModelVersion version)
    {
        var design = Json.Read<PooledDesign>(version.Files[PooledDesign.File]);
        var (networks, trees) = (
            new OnnxSession(version, NetworksFile),
            design.TreeWeight > 0 ? new OnnxSession(version, TreesFile) : null
        );
        var inputs = design.Layout?.Inputs() ?? earlierInputs(design);
        return new PooledForecaster(
            new(
                design,
                inputs,
                rows => networks.Run(rows.Length / inputs.Count, rows)[0],
                rows => trees!.Run(rows.Length / (inputs.Count + 1), rows)[0]
            )
        );
    }
}
