using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;

namespace Bellwether.Models.Ensemble;

/// <summary>
/// Other weekly models' quantiles, combined with learnt weights and recalibrated. A version holds its members whole.
/// </summary>
internal sealed class EnsembleModel : IModel
{
    public const string Id = "ensemble";

    public string Name => Id;

    public IReadOnlyList<Step> Steps => [Step.Week];

    public static string FolderOf(Manifest member) => $"{member.Model}/";

    public IForecaster Load(ModelVersion version) =>
        new EnsembleForecaster(Json.Read<EnsembleDesign>(version.Files[EnsembleDesign.File]), member =>
            ModelCatalog
                .Named(member.Model)
                .Load(
                    new(
                        member,
                        member.Checksums.Keys.ToDictionary(file => file, file => version.Files[FolderOf(member) + file])
                    )
                )
        );
}
