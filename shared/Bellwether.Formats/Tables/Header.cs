using Bellwether.Core;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>A table's column names, and the line that they stand on; 0 in a format that keeps them apart.</summary>
/// <param name="HasUnits">Whether the next row holds units, or a second tier of names, and no data.</param>
internal sealed record Header(IReadOnlyList<string> Names, int Line, bool HasUnits = false)
{
    private const int RowsSampled = 60;
    private const int RowsSearchedForRepeat = 2000;

    /// <summary>The text above it.</summary>
    public string Title { get; init; } = "";

    /// <summary>The row just above it, which may group its columns.</summary>
    public IReadOnlyList<string> Above { get; private init; } = [];

    /// <summary>Whether it comes again further down, as it does where tables stand under one another.</summary>
    public bool Recurs { get; private init; }

    /// <summary>
    /// Whether a row heads a table like this one: it begins alike, or is the same after its first cell.
    /// </summary>
    public bool IsLike(IReadOnlyList<string> cells) =>
        cells.Count > 1
        && cells[1] != ""
        && (Names[0] != "" && cells[0] == Names[0] || (Names.Count > 2 && cells.Skip(1).SequenceEqual(Names.Skip(1))));

    /// <summary>
    /// Finds the header below any titles: a row that names the columns which the rows after it fill. Of two such rows,
    /// as with group names above it or units below, it is the one with more of the words that headings have.
    /// </summary>
    public static Header Of(Container file, int? line)
    {
        using var rows = file.Open();
        List<(int Line, string[] Cells)> sample = rows.Names is { } names ? [(0, [.. names])] : [];
        while (rows.Names is null && sample.Count < RowsSampled && rows.MoveNext())
        {
            Limits.Check(file.Name, rows.Width, Limits.Columns, "columns");
            if (rows.Line >= (line ?? 0) && rows.ToArray() is var cells && cells.Any(cell => cell != ""))
            {
                sample.Add((rows.Line, [.. cells.Select(LabelText.Tidy)]));
            }
        }

        if (sample is [] or [{ Cells: [] }])
        {
            throw BellwetherException.BadData($"{file.Name}: it is empty, with no header row and no data.");
        }

        var first =
            rows.Names is not null || line is not null
                ? 0
                : sample.FindIndex(row => CouldHead(row.Cells, sample.Where(later => later.Line > row.Line)));
        if (first < 0)
        {
            throw BellwetherException.BadData(
                $"{file.Name}: it has no header row with two or more column names above its data; add one, "
                    + "or pass --header-line."
            );
        }

        var rivals = sample
            .Skip(first + 1)
            .TakeWhile(row => line is null && !row.Cells.Any(IsNumber) && row.Cells.Count(IsDate) != 1)
            .Take(2);
        var best = rivals.Prepend(sample[first]).MaxBy(row => row.Cells.Count(Headings.IsFamiliar));
        Limits.Check(file.Name, best.Cells.Length, Limits.Columns, "columns");
        var hasUnits =
            sample.Where(row => row.Line > best.Line).Take(2).ToList() is [var next, var after]
            && !next.Cells.Any(cell => IsDate(cell) || IsNumber(cell) || DateText.WeekOf(cell) is not null)
            && (after.Cells.Any(IsDate) || next.Cells.All(cell => cell is "" or ['(' or '[', ..]));
        var header = new Header([.. best.Cells.Select(LabelText.Tidy)], best.Line, hasUnits)
        {
            Title = string.Join(' ', sample.Where(row => row.Line < best.Line).SelectMany(row => row.Cells)),
            Above = sample.LastOrDefault(row => row.Line < best.Line).Cells ?? [],
        };
        var recurs = sample.Exists(row => row.Line > best.Line && header.IsLike(row.Cells));
        for (var left = RowsSearchedForRepeat; !recurs && rows.Names is null && left > 0 && rows.MoveNext(); left--)
        {
            recurs =
                rows.Width > 1
                && (rows[0].SequenceEqual(best.Cells[0]) || rows[1].SequenceEqual(best.Cells.ElementAtOrDefault(1)))
                && header.IsLike(rows.ToArray());
        }

        return header with
        {
            Recurs = recurs,
        };
    }

    private static bool IsDate(string cell) => DateText.Read(cell).IsValid;

    private static bool IsNumber(string cell) => NumberText.Read(cell).IsValid && !IsDate(cell);

    // The first column may go unnamed. A label and its value are a detail of the export, and a date beside a number is
    // data.
    private static bool CouldHead(string[] cells, IEnumerable<(int Line, string[] Cells)> below)
    {
        var filled = cells.Where(cell => cell != "").ToList();
        var usual = below.Select(row => row.Cells.Count(cell => cell != "")).Order().ToList() is [_, ..] counts
            ? counts[counts.Count / 2]
            : 0;
        return filled.Count >= 2
            && (
                filled.Count >= usual - (cells[0] == "" ? 1 : 0)
                || filled.All(cell => cell.Length < 20 && Headings.IsFamiliar(cell))
            )
            && !(
                filled is [var label, var value]
                && (label.EndsWith(':') || (IsDate(value) && !Headings.IsFamiliar(label)))
            )
            && !(cells.Any(IsDate) && cells.Any(IsNumber));
    }
}
