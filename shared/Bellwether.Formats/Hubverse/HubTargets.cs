using Bellwether.Core.Signals;

namespace Bellwether.Formats.Hubverse;

/// <summary>The hubs' names for our signals.</summary>
internal static class HubTargets
{
    private static readonly Dictionary<string, string> Signals = SignalNames
        .Diseases.SelectMany(disease =>
            new[]
            {
                (Hub: $"wk inc {disease} hosp", Ours: SignalNames.AdmissionsOf(disease)),
                (Hub: $"wk inc {disease} prop ed visits", Ours: SignalNames.EdShareOf(disease)),
            }
        )
        .ToDictionary(pair => pair.Hub, pair => pair.Ours, StringComparer.OrdinalIgnoreCase);

    public static string NameOf(string signal) => Signals.Single(pair => pair.Value == signal).Key;

    public static string? SignalOf(string hubTarget) => Signals.GetValueOrDefault(hubTarget);
}
