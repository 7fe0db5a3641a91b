using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Simlr;

/// <summary>
/// SIMLR (Vega, Flores and Greiner, Forecasting 4(1), 2022): an SIR model that follows its trend, mixed
/// with last week's count by the chance of a policy change.
/// An urgency graph takes <c>situation</c> (weekly cases per 100,000, and their change) and gives three
/// <c>probabilities</c>.
/// </summary>
internal sealed class SimlrModel : IModel
{
    public const string Id = "simlr";

    public string Name => Id;

    public bool RunsScenarios => true;

    public IReadOnlyList<Step> Steps => [Step.Week];

    public bool Suits(Signal target) =>
        target
            is {
                Role: Role.Cases or Role.Admissions or Role.Deaths or Role.Other,
                Measure: Measure.Count or Measure.Total
            };

    public bool IsUsualFor(Snapshot snapshot, Signal target) => Suits(target) && target.Role == Role.Cases;

    public bool ReachesAnyHorizon(Step step) => true;

    public IForecaster Load(ModelVersion version)
    {
        var design = Json.Read<SimlrDesign>(version.Files[SimlrDesign.File]);
        var sessions = design
            .UrgencyFiles.Values.Distinct()
            .ToDictionary(file => file, file => new OnnxSession(version, file));
        return new SimlrForecaster(design, (file, situation) => sessions[file].Run(1, situation)[0]);
    }
}
