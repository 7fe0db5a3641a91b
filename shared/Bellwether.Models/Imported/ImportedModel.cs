using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;

namespace Bellwether.Models.Imported;

/// <summary>
/// An ONNX file made elsewhere: from a location's last values of the target, 23 quantiles for each step ahead.
/// </summary>
internal sealed class ImportedModel : IModel
{
    public const string Id = "imported";
    public const string File = "model.onnx";

    public string Name => Id;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    public IForecaster Load(ModelVersion version) => new ImportedForecaster(new(version, File));
}
