using Bellwether.Core.Calendar;

namespace Bellwether.Models.Format1;

/// <summary>What every model of format 1 assumed, whatever its dataset. None of it may change.</summary>
internal static class Format1Names
{
    public static Holiday Christmas { get; } = new("christmas", 12, 25);

    public static IReadOnlyList<string> Diseases { get; } = ["flu", "covid", "rsv"];

    public static string? DiseaseOf(string signal) => Diseases.FirstOrDefault(signal.Split('-').Contains);

    public static string AdmissionsOf(string disease) => $"{disease}-admissions";

    public static string EdShareOf(string disease) => $"{disease}-ed-share";
}
