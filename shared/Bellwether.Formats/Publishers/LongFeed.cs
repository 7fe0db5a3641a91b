using Bellwether.Core.Calendar;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>The shape most publishers use: a row for each place and date, a column for each signal.</summary>
internal static class LongFeed
{
    /// <summary>The code of a state or the nation from its FIPS code, postal code or name.</summary>
    public static string? StateOf(string text) => UsStates.CodeOf(Fips.Normalise(text) ?? text);

    /// <param name="locate">The current row's place as written, and its code if it is one that we forecast.</param>
    public static void Read(
        Table table,
        Intake intake,
        Step step,
        int dateColumn,
        Func<(string Written, string? Code)> locate,
        IReadOnlyList<(int Column, string Signal)> signals,
        Func<double, double>? convert = null,
        IReadOnlyList<(int Column, string Signal, string Group)>? groups = null
    )
    {
        while (table.Read())
        {
            var (written, code) = locate();
            if (code is null)
            {
                intake.Skip(written);
                continue;
            }

            foreach (var (column, signal) in signals)
            {
                var value = table.NumberAt(column);
                intake.Add(signal, step, code, table.DateAt(dateColumn), convert?.Invoke(value) ?? value);
            }

            foreach (var (column, signal, group) in groups ?? [])
            {
                intake.Add(signal, step, intake.GroupOf(code, group), table.DateAt(dateColumn), table.NumberAt(column));
            }
        }
    }

    public static Func<(string, string?)> StatesIn(Table table, int column) =>
        () => (table.TextAt(column), StateOf(table.TextAt(column)));

    /// <summary>Those of a publisher's columns that this file has, each with our name for it.</summary>
    public static IReadOnlyList<(int Column, string Signal)> Present(
        Table table,
        params (string Column, string Signal)[] known
    ) => [.. known.Where(pair => table.Has(pair.Column)).Select(pair => (table.Column(pair.Column), pair.Signal))];

    /// <summary>A percentage as a proportion, without the binary noise of the division: 1.26 gives 0.0126.</summary>
    public static double FromPercent(double percent) => Math.Round(percent / 100, 12);
}
