using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Imported;

/// <summary>
/// An ONNX file made elsewhere. It reads columns of the panel that it names, or else a location's last values.
/// </summary>
internal sealed class ImportedModel(string name = ImportedModel.Id) : IModel
{
    /// <summary>Its name if it is given none.</summary>
    public const string Id = "imported";

    public const string File = "model.onnx";

    /// <summary>The setting that names a file to import.</summary>
    public const string FileSetting = "file";

    public string Name => name;

    public IReadOnlyList<Step> Steps => Enum.GetValues<Step>();

    public IForecaster Load(ModelVersion version) => ForecasterOf(new(version, File), version.Manifest.Step);

    public static GraphForecaster ForecasterOf(OnnxSession session, Step step) =>
        ColumnGraph.In(session, step) is { } graph ? new ColumnsForecaster(graph) : new LastValuesForecaster(session);
}
