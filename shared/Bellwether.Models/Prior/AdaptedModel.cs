using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Prior;

/// <summary>The network of <see cref="PriorModel"/>, trained further on a dataset's own past.</summary>
internal sealed class AdaptedModel : IModel
{
    public const string Id = "adapted";
    public const string File = "network.onnx";
    public const string Lesson = "It learnt from simulated epidemics first, and then from this dataset's past.";

    public string Name => Id;

    public bool AllowsForSurprises => true;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    public bool ServesLateLocations => true;

    public bool ReachesAnyHorizon(Step step) => true;

    public IForecaster Load(ModelVersion version)
    {
        var network = new OnnxSession(version, File);
        return new PriorForecaster(
            rows => network.Run(rows.Length / LogInputs.Count, rows)[0],
            Lesson,
            PriorForecaster.DaysIn(new(version.Manifest.Settings))
        );
    }
}
