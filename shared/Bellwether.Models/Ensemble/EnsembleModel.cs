using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Ensemble;

/// <summary>
/// Other models' quantiles, combined with learnt weights and recalibrated. A version holds its members whole.
/// </summary>
internal sealed class EnsembleModel(Func<Manifest, IModel> modelOf) : IModel
{
    public const string Id = "ensemble";

    public string Name => Id;

    public bool AllowsForSurprises => true;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    public bool ServesLateLocations => true;

    // Every monthly member does.
    public bool ReachesAnyHorizon(Step step) => step == Step.Month;

    public static string FolderOf(Manifest member) => $"{member.Model}/";

    public IForecaster Load(ModelVersion version) =>
        new EnsembleForecaster(Json.Read<EnsembleDesign>(version.Files[EnsembleDesign.File]), modelOf, member =>
            modelOf(member)
                .Load(
                    new(
                        member,
                        member.Checksums.Keys.ToDictionary(file => file, file => version.Files[FolderOf(member) + file])
                    )
                )
        );
}
