using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Seasonal;

/// <param name="Course">Of the course that the locations share.</param>
/// <param name="Deviation">Of a typical location's deviation from it.</param>
internal sealed record SeasonalDesign(Covariance Course, Covariance Deviation)
{
    public const string File = "design.json";
}

/// <summary>A Gaussian process on logarithms. It is linear, and so errs otherwise than the networks do.</summary>
internal sealed class SeasonalModel : IModel
{
    public const string Id = "seasonal";

    public string Name => Id;

    public bool AllowsForSurprises => true;

    public IReadOnlyList<Step> Steps => [Step.Week, Step.Month];

    public bool ReachesAnyHorizon(Step step) => true;

    public IForecaster Load(ModelVersion version) =>
        new SeasonalForecaster(Json.Read<SeasonalDesign>(version.Files[SeasonalDesign.File]));
}
