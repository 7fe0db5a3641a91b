using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>
/// The rows under a header that hold data: not the empty ones, units, footnotes, totals or repeats of the header.
/// </summary>
/// <param name="where">Columns, each with the text that a row must have in it.</param>
/// <param name="skipped">Told the kind and the line of each row that is passed over, empty ones apart.</param>
internal sealed partial class DataRows(
    RowSource file,
    IReadOnlyList<(int Column, string Text)> where,
    Action<string, string> skipped
) : IDisposable
{
    private readonly Rows _rows = file.Open();
    private readonly int _named = file.Header.Names.ToList().FindLastIndex(name => name != "") + 1;
    private bool _expectsUnits = file.Header.HasUnits;
    private bool _afterGap;

    public bool KeepsTotals { get; init; }

    public int Line => _rows.Line;

    public ReadOnlySpan<char> this[int column] => column < _rows.Width ? _rows[column] : "";

    public bool IsNumber(int column) => column < _rows.Width && _rows.IsNumber(column);

    public bool MoveNext()
    {
        while (_rows.MoveNext())
        {
            var (first, hasFigure) = (-1, false);
            for (var column = 0; column < _rows.Width && !hasFigure; column++)
            {
                first = first < 0 && !_rows[column].IsEmpty ? column : first;
                hasFigure = _rows[column] is [>= '0' and <= '9', ..];
            }

            if (first < 0)
            {
                _afterGap = Line > file.Header.Line;
            }
            else if (Line != file.Header.Line)
            {
                // Nearly every row is plainly data, and is spared the closer look.
                var isPlain =
                    hasFigure
                    && !_expectsUnits
                    && !Remark().IsMatch(_rows[first])
                    && !_rows[first].SequenceEqual(file.Header.Names[0]);
                if (
                    (Line < file.Header.Line ? "Rows above the header" : (isPlain ? null : KindOf(first)) ?? Unwanted())
                    is not { } kind
                )
                {
                    _afterGap = false;
                    return true;
                }

                skipped($"{kind} passed over", $"line {Line}");
            }
        }

        return false;
    }

    public void Dispose() => _rows.Dispose();

    [GeneratedRegex(
        @"^(?:(?<total>(?:grand )?totals?:?|sum|summe|gesamt)$|[*†‡#`]."
            + @"|(?<label>sources?|notes?|footnotes?|quelle|fuente) ?:)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Remark();

    private string? KindOf(int first)
    {
        var cells = _rows.ToArray().Where(cell => cell != "").ToList();
        var (remark, isUnits) = (Remark().Match(_rows[first].ToString()), _expectsUnits);
        var (hasDate, hasNumber) = (
            cells.Any(cell => DateText.Read(cell).IsValid),
            cells.Any(cell => NumberText.Read(cell).IsValid)
        );
        var isProse =
            !hasDate
            && !hasNumber
            && cells.Count < _named
            && (_afterGap || cells.Sum(cell => cell.Split(' ').Length) > 3);
        _expectsUnits = false;
        return isUnits ? "Rows of units under the header"
            : cells.SequenceEqual(file.Header.Names.Where(name => name != "")) ? "Repeats of the header"
            : remark.Groups["total"].Success ? (hasDate || KeepsTotals ? null : "Rows of totals")
            : remark.Groups["label"].Success
            || (remark.Success && !NumberText.IsMissing(cells[0]) && (cells.Count < _named || !hasNumber))
            || isProse
                ? "Footnotes"
            : null;
    }

    private string? Unwanted()
    {
        var width = _rows.Width;
        while (width > file.Header.Names.Count && _rows[width - 1].IsEmpty)
        {
            width--;
        }

        if (width < _named || width > file.Header.Names.Count)
        {
            throw BellwetherException.BadData(
                $"{file.Name}, line {Line}: the row has {width} cells and the header {file.Header.Names.Count}; "
                    + "is the file cut short, or a separator unquoted."
            );
        }

        return
            where.Count == 0
            || where.All(condition => this[condition.Column].Equals(condition.Text, StringComparison.OrdinalIgnoreCase))
            ? null
            : "Rows that fail --where";
    }
}
