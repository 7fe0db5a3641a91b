using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seir;

/// <summary>
/// The covariate-driven SEIR of Arik et al., "Interpretable Sequence Learning for COVID-19 Forecasting" (NeurIPS 2020).
/// </summary>
internal sealed class SeirModel : IModel
{
    public const string Id = "seir";

    public string Name => Id;

    public bool RunsScenarios => true;

    public IReadOnlyList<Step> Steps => [Step.Day, Step.Week];

    /// <summary>By week, it is fitted to hospital admissions alone.</summary>
    public static bool SuitsWeekly(string target) =>
        target.Split('-').Contains(SignalNames.Admissions) && SignalNames.MeasureOf(target) == Measure.Count;

    public IForecaster Load(ModelVersion version)
    {
        var design = Json.Read<SeirDesign>(version.Files[SeirDesign.File]);
        return new SeirForecaster(design, new OnnxGraphs(version, design));
    }
}
