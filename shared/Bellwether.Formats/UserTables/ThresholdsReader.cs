using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// A user's thresholds: <c>location,low,moderate,high,very_high</c>, and a <c>signal</c> if they are for one.
/// </summary>
internal sealed class ThresholdsReader : IFileReader
{
    private static readonly string[] Levels = ["low", "moderate", "high", "very-high"];

    public string Format => "a table of thresholds";

    public string Source => Sources.Table;

    /// <summary>Gives the current row's four thresholds, from the columns of these names after a prefix.</summary>
    public static double[] CutsIn(Table table, string prefix = "")
    {
        double[] cuts = [.. Levels.Select(level => table.NumberAt(table.Column(prefix + level)))];
        return cuts[0] >= 0 && cuts.Zip(cuts.Skip(1)).All(pair => pair.First <= pair.Second)
            ? cuts
            : throw table.Error("its four thresholds must all be there, and rise from low to very high");
    }

    public bool Recognises(Table table) =>
        table.Has(Levels) && table.Find(Headings.Location) is not null && table.Find(Headings.Date) is null;

    public void Read(Table table, Intake intake)
    {
        var (location, signal) = (table.Column(Headings.Location), table.Find(Headings.Signal));
        var subject = signal is null ? table.Mapping.Signal ?? "every signal (--signal names one)" : "the row's signal";
        table.Remarks.Tell($"Thresholds: each is the value above which its level begins, for {subject}");
        while (table.Read())
        {
            intake.AddThreshold(
                new(
                    signal is { } column ? Text.Hyphenated(table.TextAt(column)) : table.Mapping.Signal ?? "",
                    table.TextAt(location),
                    CutsIn(table)
                )
            );
        }
    }
}
