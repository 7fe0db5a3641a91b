using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;

namespace Bellwether.Formats.Hubverse;

internal enum Hub
{
    Flusight,
    Covid,
    Rsv,
}

/// <summary>The mappings of CDC's hubs, with the rules that they keep outside <c>tasks.json</c>.</summary>
internal static class CdcHubs
{
    private const double FluSightShareCap = 0.25;
    private const double FluSightAdmissionsPerPerson = 0.3;

    /// <summary>All their targets together, which is what a file is checked by when no hub is named.</summary>
    public static HubMapping All { get; } = With(Enum.GetValues<Hub>().SelectMany(TargetsOf));

    public static HubMapping MappingOf(Hub hub) => With(TargetsOf(hub));

    public static string? SignalOf(string hubTarget) => All.Targets.GetValueOrDefault(hubTarget)?.Signal;

    private static HubMapping With(IEnumerable<(string Name, TargetMapping Mapping)> targets) =>
        new(targets.ToDictionary(StringComparer.OrdinalIgnoreCase))
        {
            PopulationOf = location => UsStates.WithCode(location)?.Population,
            TeamFields = ["team_name", "team_abbr", "model_contributors", "website_url", "license"],
        };

    private static IEnumerable<(string, TargetMapping)> TargetsOf(Hub hub)
    {
        var (disease, isFluSight) = hub switch
        {
            Hub.Flusight => ("flu", true),
            Hub.Covid => ("covid", false),
            _ => ("rsv", false),
        };
        var admissions = new TargetMapping(UsRespiratory.AdmissionsOf(disease), HubUnit.Count, HubUnit.Count)
        {
            IsWhole = isFluSight,
            PeakSize = $"peak inc {disease} hosp",
            PeakWeek = $"peak week inc {disease} hosp",
            CapPerPerson = isFluSight ? FluSightAdmissionsPerPerson : null,
        };
        var share = new TargetMapping(UsRespiratory.EdShareOf(disease), HubUnit.Proportion, HubUnit.Proportion)
        {
            IsOptional = true,
            Cap = isFluSight ? FluSightShareCap : null,
        };
        return [($"wk inc {disease} hosp", admissions), ($"wk inc {disease} prop ed visits", share)];
    }
}
