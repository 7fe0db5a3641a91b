using Bellwether.Core;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace Bellwether.Formats.Hubverse;

/// <summary>A <see cref="HubMapping"/> as a user writes it, in YAML or JSON.</summary>
internal sealed class HubMappingFile
{
    public Dictionary<string, Target?>? Targets { get; set; }

    public int? HorizonZeroEnds { get; set; }

    public Dictionary<string, string>? Locations { get; set; }

    public Dictionary<string, string>? Columns { get; set; }

    public static HubMapping Read(string name, string text)
    {
        var file = Parse(name, text);
        if (file?.Targets is not { Count: > 0 } targets)
        {
            throw BellwetherException.BadData($"{name}: it lacks targets, each with its signal and unit.");
        }

        return new(targets.ToDictionary(target => target.Key, target => MappingOf(name, target.Key, target.Value)))
        {
            HorizonZeroEnds = file.HorizonZeroEnds,
            Locations = file.Locations ?? [],
            Columns = file.Columns ?? [],
        };
    }

    private static HubMappingFile? Parse(string name, string text)
    {
        try
        {
            return new DeserializerBuilder()
                .WithNamingConvention(UnderscoredNamingConvention.Instance)
                .WithDuplicateKeyChecking()
                .Build()
                .Deserialize<HubMappingFile?>(text);
        }
        catch (YamlException fault)
        {
            throw BellwetherException.BadData(
                $"{name}, line {fault.Start.Line}: this is no part of a hub's mapping, which has targets (signal, "
                    + "unit, hub_unit, cap), horizon_zero_ends, locations and columns, each once."
            );
        }
    }

    private static TargetMapping MappingOf(string name, string hubTarget, Target? target)
    {
        if (target is not { Signal: { } signal, Unit: { } unit })
        {
            throw BellwetherException.BadData($"{name}: '{hubTarget}' needs a signal, and that signal's unit.");
        }

        return new(signal, UnitOf(unit), target.HubUnit is { } hubUnit ? UnitOf(hubUnit) : null) { Cap = target.Cap };

        HubUnit UnitOf(string words) =>
            HubUnit.Read(words)
            ?? throw BellwetherException.BadData($"{name}: '{words}' is no unit. Write {HubUnit.Choices}.");
    }

    internal sealed class Target
    {
        public string? Signal { get; set; }

        public string? Unit { get; set; }

        public string? HubUnit { get; set; }

        public double? Cap { get; set; }
    }
}
