using System.Buffers;
using System.Globalization;
using Bellwether.Core.Releases;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Hubverse;

/// <summary>A row of a hub's model output, as text: a hub checks what is written, not what was meant.</summary>
internal sealed record HubRow(HubTask Task, string OutputType, string OutputTypeId, string Value, int Line = 0)
{
    public const string Quantile = "quantile";
    public const string Median = "median";
    public const string Pmf = "pmf";
    public const string Cdf = "cdf";
    public const string Sample = "sample";

    public static readonly string[] OutputColumns = ["output_type", "output_type_id", "value"];

    public static readonly string[] UsualColumns = [.. HubTask.UsualColumns, .. OutputColumns];

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Reads a file that has these task columns, the three of its output, and no other.</summary>
    public static List<HubRow> ReadExactly(string name, Stream file, IReadOnlyList<string> taskColumns) =>
        Table.Open(name, file, Mapping.None, table =>
        {
            string[] wanted = [.. taskColumns, .. OutputColumns];
            return table.Header.Order(StringComparer.Ordinal).SequenceEqual(wanted.Order(StringComparer.Ordinal))
                ? Read(table, taskColumns)
                : throw table.FileError(
                    $"this hub's files have exactly the columns {string.Join(", ", wanted)}, "
                        + $"and this has {string.Join(", ", table.Header)}"
                );
        });

    /// <summary>Reads the usual columns of a file that may have more.</summary>
    public static List<HubRow> ReadUsual(string name, Stream file) =>
        Table.Open(name, file, Mapping.None, table => Read(table, HubTask.UsualColumns));

    /// <param name="rows">At least one.</param>
    public static void Write(TextWriter output, IReadOnlyList<HubRow> rows)
    {
        WriteLine([.. rows[0].Task.Columns, .. OutputColumns]);
        foreach (var row in rows)
        {
            WriteLine(row.Cells());
        }

        void WriteLine(string[] cells) => output.Write(string.Join(',', cells.Select(Quoted)) + "\n");
    }

    public string[] Cells() => [.. Task.Values, OutputType, OutputTypeId, Value];

    /// <summary>A cell as a number; NaN if it is none.</summary>
    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    /// <summary>A cell of a CSV file, in quotes only where it needs them.</summary>
    public static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private static List<HubRow> Read(Table table, IReadOnlyList<string> taskColumns)
    {
        int[] taskAt = [.. taskColumns.Select(column => table.Column(column))];
        int[] outputAt = [.. OutputColumns.Select(column => table.Column(column))];
        List<HubRow> rows = [];
        while (table.Read())
        {
            var task = new HubTask(taskColumns, Array.ConvertAll(taskAt, Cell));
            rows.Add(new(task, Cell(outputAt[0]), Cell(outputAt[1]), table[outputAt[2]].ToString(), table.Line));
        }

        return rows;

        string Cell(int column) => table[column] is "NA" ? "" : table.TextAt(column);
    }
}
