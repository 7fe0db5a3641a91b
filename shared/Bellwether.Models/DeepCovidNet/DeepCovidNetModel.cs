using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.DeepCovidNet;

/// <summary>
/// DeepCOVIDNet (Ramchandani, Fan and Mostafavi, 2020): the class of each county's rise in cases over a week, or by
/// week its activity level, from embeddings of groups of features.
/// </summary>
internal sealed class DeepCovidNetModel : IModel
{
    public const string Id = "deepcovidnet";

    /// <summary>
    /// Takes rows of <c>inputs</c> as <see cref="CountyInputs"/> lays them out; gives the <c>logits</c> of exceeding
    /// each boundary.
    /// </summary>
    public const string NetworkFile = "network.onnx";

    public string Name => Id;

    public IReadOnlyList<Step> Steps => [Step.Day, Step.Week];

    public bool Suits(Signal target) => target.Measure is Measure.Rise or Measure.Share;

    public bool IsUsualFor(Snapshot snapshot, Signal target) =>
        target.Measure == Measure.Rise || (Suits(target) && snapshot.Dataset.Level == Level.County);

    public IForecaster Load(ModelVersion version)
    {
        return new DeepCovidNetForecaster(
            Json.Read<DeepCovidNetDesign>(version.Files[DeepCovidNetDesign.File]),
            new(Network)
        );

        CountyNetwork Network()
        {
            var session = new OnnxSession(version, NetworkFile);
            return (inputs, rows) => session.Run(rows, inputs)[0];
        }
    }
}
