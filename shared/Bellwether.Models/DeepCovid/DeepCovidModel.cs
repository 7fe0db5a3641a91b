using System.Collections.Concurrent;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.DeepCovid;

/// <summary>
/// DeepCOVID (Rodríguez et al., AAAI 2021): for each region and step ahead, small networks on bootstrap samples.
/// A region's graph takes one row of <c>inputs</c>, and gives <c>labels</c> by step and replica.
/// </summary>
internal sealed class DeepCovidModel : IModel
{
    public const string Id = "deepcovid";

    public string Name => Id;

    public IReadOnlyList<Step> Steps => [Step.Day, Step.Week];

    public Snapshot Complete(Snapshot snapshot) => InferredAdmissions.AddTo(snapshot);

    public IForecaster Load(ModelVersion version)
    {
        var design = Json.Read<DeepCovidDesign>(version.Files[DeepCovidDesign.File]);
        var sessions = new ConcurrentDictionary<string, OnnxSession>();
        return new DeepCovidForecaster(design, (location, inputs) =>
            sessions.GetOrAdd(location, _ => new(version, design.Regions[location].File)).Run(1, inputs)[0]
        );
    }
}
