using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir.Design;

namespace Bellwether.Models.Seir;

/// <summary>
/// The covariate-driven SEIR of Arik et al., "Interpretable Sequence Learning for COVID-19 Forecasting" (NeurIPS 2020).
/// </summary>
/// <param name="upgrade">Completes a design of an earlier format.</param>
internal sealed class SeirModel(Func<SeirDesign, SeirDesign> upgrade) : IModel
{
    public const string Id = "seir";

    public string Name => Id;

    public bool RunsScenarios => true;

    public IReadOnlyList<Step> Steps => [Step.Day, Step.Week];

    /// <summary>By week it is fitted to one count. A count of disease with no other role is taken for cases.</summary>
    public static bool SuitsWeekly(Signal target) =>
        target is { Role: Role.Admissions or Role.Cases or Role.Deaths or Role.Other, Measure: Measure.Count };

    public IForecaster Load(ModelVersion version)
    {
        var design = upgrade(Json.Read<SeirDesign>(version.Files[SeirDesign.File]));
        return new SeirForecaster(design, new OnnxGraphs(version, design));
    }
}
