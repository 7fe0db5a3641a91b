using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Cells;
using ExcelDataReader;

namespace Bellwether.Formats.Containers;

/// <summary>One sheet of an Excel workbook. A formula gives the value that was saved with it.</summary>
internal sealed class WorkbookRows : Rows
{
    private const int RowsSampled = 60;

    private readonly IExcelDataReader _reader;
    private readonly ILookup<int, CellRange> _merged;
    private readonly int[] _mergedUntil;
    private readonly string[] _cells;
    private readonly bool[] _isNumber;
    private int _row;

    public WorkbookRows(Stream file, string sheet)
    {
        _reader = Open(file);
        while (_reader.Name != sheet && Decoder.Run(_reader.NextResult)) { }

        _merged = (_reader.MergeCells ?? [])
            .Where(range => range.FromColumn < _reader.FieldCount)
            .ToLookup(range => range.FromRow);
        (_cells, _isNumber, _mergedUntil) = (
            new string[_reader.FieldCount],
            new bool[_reader.FieldCount],
            new int[_reader.FieldCount]
        );
    }

    public override int Line => _row;

    public override int Width => _cells.Length;

    public override ReadOnlySpan<char> this[int column] => _cells[column].AsSpan().Trim();

    /// <summary>
    /// The sheet that was asked for; else the one visible sheet that has a table, a dated one before any other.
    /// </summary>
    public static string SheetOf(string name, Stream file, string? asked)
    {
        using var reader = Open(file);
        List<(string Name, int Rank)> sheets = [];
        do
        {
            sheets.Add(
                (reader.Name ?? "", reader.VisibleState is null or "visible" ? Decoder.Run(() => RankOf(reader)) : 0)
            );
        } while (Decoder.Run(reader.NextResult));

        var best = sheets.Max(sheet => sheet.Rank);
        var fitting = sheets
            .Where(sheet =>
                asked is null ? sheet.Rank == best : sheet.Name.Equals(asked, StringComparison.OrdinalIgnoreCase)
            )
            .ToList();
        if (asked is null && best > 0 && fitting.Count > 1)
        {
            throw BellwetherException.Question(
                $"{name}: more than one sheet holds a table",
                [.. fitting.Select(sheet => new[] { "--sheet", sheet.Name })]
            );
        }

        return fitting.Count == 1 || (asked is null && best == 0)
            ? fitting[0].Name
            : throw BellwetherException.BadData(
                $"{name}: it has no sheet '{asked}'; "
                    + $"pass --sheet with one of: {string.Join(", ", sheets.Select(sheet => sheet.Name))}."
            );
    }

    public override bool IsNumber(int column) => _isNumber[column];

    public override bool MoveNext() =>
        Decoder.Run(() =>
        {
            if (!_reader.Read())
            {
                return false;
            }

            // A cell that is merged downward stands for every row that it covers.
            for (var column = 0; column < _cells.Length; column++)
            {
                if (_row >= _mergedUntil[column])
                {
                    (_cells[column], _isNumber[column]) = (TextOf(_reader, column), _reader.GetValue(column) is double);
                }
            }

            foreach (var range in _merged[_row++])
            {
                _mergedUntil[range.FromColumn] = range.ToRow + 1;
            }

            return true;
        });

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private static IExcelDataReader Open(Stream file) =>
        Decoder.Run(() => ExcelReaderFactory.CreateReader(file, new() { LeaveOpen = true }));

    private static int RankOf(IExcelDataReader sheet)
    {
        var (tableRows, dates) = (0, 0);
        for (var row = 0; row < RowsSampled && sheet.Read(); row++)
        {
            var cells = Enumerable
                .Range(0, sheet.FieldCount)
                .Select(column => TextOf(sheet, column))
                .Where(cell => cell != "")
                .ToList();
            tableRows += cells.Count > 1 && cells.Any(cell => NumberText.Read(cell).IsValid) ? 1 : 0;
            dates += cells.Count(cell => DateText.Read(cell).IsValid);
        }

        return tableRows == 0 ? 0
            : dates < 2 ? 1
            : 2;
    }

    // A percentage is given as the sheet shows it, which is also how Excel writes it to CSV.
    private static string TextOf(IExcelDataReader sheet, int column) =>
        sheet.GetValue(column) switch
        {
            DateTime moment => DateOnly.FromDateTime(moment).Iso(),
            double share when sheet.GetNumberFormatString(column) is [.., '0', '%'] =>
                $"{Text.Exact(Text.Significant(100 * share, 15))}%",
            var cell => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
