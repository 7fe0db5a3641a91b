using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Pooled;

/// <summary>Bagged quantile networks, trained on every location and related signal at once.</summary>
/// <param name="earlierColumns">The columns of a version whose manifest lists none.</param>
/// <param name="withTrees">Adds the trees of a version that has some, with their weight.</param>
internal sealed class PooledModel(
    Func<PooledDesign, Manifest, ColumnSet> earlierColumns,
    Func<ChangeModel, ModelVersion, double, ChangeModel> withTrees
) : IModel
{
    public const string Id = "pooled";

    /// <summary>Takes <c>features</c>; gives <c>changes</c> in z by network, step and level.</summary>
    public const string NetworksFile = "networks.onnx";

    public string Name => Id;

    public bool AllowsForSurprises => true;

    public IReadOnlyList<Step> Steps => [Step.Week, Step.Month];

    public bool ReachesAnyHorizon(Step step) => step == Step.Month;

    public IForecaster Load(ModelVersion version)
    {
        var design = Json.Read<PooledDesign>(version.Files[PooledDesign.File]);
        var columns = version.Manifest.Columns is { } names
            ? new ColumnSet(design.Layout!, [.. ColumnSet.RootColumns(design.Layout!)]).Only(names)
            : earlierColumns(design, version.Manifest);
        var session = new OnnxSession(version, NetworksFile);
        var mean = NetworkMean.Of(
            rows => session.Run(rows.Count, [.. rows.SelectMany(row => row)])[0],
            design.Calibrations.Count
        );
        return new PooledForecaster(
            new(design, columns, design.TreeWeight > 0 ? withTrees(mean, version, design.TreeWeight) : mean)
        );
    }
}
