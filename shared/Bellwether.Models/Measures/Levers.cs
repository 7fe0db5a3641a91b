using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir;

namespace Bellwether.Models.Measures;

/// <summary>What a scenario can change whatever the model, since it acts on the season's paths.</summary>
internal static class Levers
{
    public const string Transmission = SeirScenario.Transmission;

    /// <summary>The percentage of people who are vaccinated by the campaign's end.</summary>
    public const string Coverage = "coverage";

    /// <summary>In percent.</summary>
    public const string Effectiveness = "effectiveness";

    /// <summary>The days by which doses come later.</summary>
    public const string Campaign = "campaign";

    public static IReadOnlyList<string> OfVaccine { get; } = [Coverage, Effectiveness, Campaign];

    public static IReadOnlyList<string> OfSeason { get; } = [Transmission, .. OfVaccine];

    public static bool IsOfVaccine(this CovariateChange change) => OfVaccine.Contains(change.Covariate);
}
