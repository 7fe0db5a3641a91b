using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Pooled;

/// <summary>Bagged quantile networks and boosted trees, trained on every location and related signal at once.</summary>
internal sealed class PooledModel : IModel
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

    public IReadOnlyList<Step> Steps => [Step.Week];

    public IForecaster Load(ModelVersion version)
    {
        var design = Json.Read<PooledDesign>(version.Files[PooledDesign.File]);
        var (networks, trees) = (
            new OnnxSession(version, NetworksFile),
            design.TreeWeight > 0 ? new OnnxSession(version, TreesFile) : null
        );
        return new PooledForecaster(
            new(
                design,
                rows => networks.Run(rows.Length / PooledFeatures.Count, rows)[0],
                rows => trees!.Run(rows.Length / (PooledFeatures.Count + 1), rows)[0]
            )
        );
    }
}
