using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Baseline;

internal sealed class BaselineModel : IModel
{
    public const string Id = "baseline";

    public string Name => Id;

    public bool NeedsTraining => false;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    public bool ReachesAnyHorizon(Step step) => true;

    public IForecaster Load(ModelVersion version) =>
        new BaselineForecaster(new(version.Manifest.Settings), version.Manifest.Seed);
}
