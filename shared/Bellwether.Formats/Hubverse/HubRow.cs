using System.Globalization;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;

namespace Bellwether.Formats.Hubverse;

/// <summary>
/// What a row of a hub file forecasts. Every part is text as it is written, and empty where it does not apply.
/// </summary>
internal readonly record struct HubTask(
    string ReferenceDate,
    string Target,
    string Horizon,
    string TargetEndDate,
    string Location
)
{
    public static readonly string[] Columns = ["reference_date", "target", "horizon", "target_end_date", "location"];

    public string this[string column] =>
        new[] { ReferenceDate, Target, Horizon, TargetEndDate, Location }[Array.IndexOf(Columns, column)];

    public override string ToString() => $"'{Target}' for {Location}{(Horizon == "" ? "" : $" at horizon {Horizon}")}";
}

/// <summary>A row of a hub's model output, as text: a hub checks what is written, not what was meant.</summary>
internal sealed record HubRow(HubTask Task, string OutputType, string OutputTypeId, string Value, int Line = 0)
{
    public static readonly string[] Columns = [.. HubTask.Columns, "output_type", "output_type_id", "value"];

    /// <param name="strict">Whether a column beyond the eight is a fault.</param>
    public static List<HubRow> Read(string name, Stream file, bool strict) =>
        FileReaders.Open(name, file, Mapping.None, table =>
        {
            if (
                strict
                && !table.Header.Order(StringComparer.Ordinal).SequenceEqual(Columns.Order(StringComparer.Ordinal))
            )
            {
                throw table.FileError(
                    $"a hub file has exactly the columns {string.Join(", ", Columns)}, "
                        + $"and this has {string.Join(", ", table.Header)}"
                );
            }

            int[] at = [.. Columns.Select(column => table.Column(column))];
            List<HubRow> rows = [];
            while (table.Read())
            {
                rows.Add(
                    new(
                        new(Cell(0), Cell(1), Cell(2), Cell(3), Cell(4)),
                        Cell(5),
                        Cell(6),
                        table[at[7]].ToString(),
                        table.Line
                    )
                );
            }

            return rows;

            string Cell(int column) => table[at[column]] is "NA" ? "" : table.TextAt(at[column]);
        });

    public static void Write(TextWriter output, IEnumerable<HubRow> rows)
    {
        output.Write(string.Join(',', Columns) + "\n");
        foreach (var (task, type, id, value, _) in rows)
        {
            output.Write(
                $"{task.ReferenceDate},{task.Target},{task.Horizon},{task.TargetEndDate},{task.Location},{type},{id},{value}\n"
            );
        }
    }

    /// <summary>A cell as a number; NaN if it is none.</summary>
    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
