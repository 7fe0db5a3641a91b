using Bellwether.Core;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>
/// Makes one table of several that stand under one another. What differs between their titles becomes columns: the
/// period that each is of, and any other words, such as a sex or a disease.
/// </summary>
internal static class StackedTables
{
    private const int MostCells = 2_000_000;

    private static readonly (string Heading, Func<string, bool> Fits)[] Periods =
    [
        ("date", phrase => DateText.Read(phrase).IsValid),
        ("week", phrase => phrase.Any(char.IsLetter) && DateText.WeekOf(phrase) is not null),
        ("month", phrase => phrase.Any(char.IsLetter) && DateText.EndOfMonth(phrase) is not null),
        ("year", phrase => TitlePeriods.YearOf(phrase) is not null),
    ];

    /// <summary>Null if it is one table, though its header may be repeated on each page.</summary>
    public static RowSource? Of(RowSource file, Remarks remarks)
    {
        if (!file.Header.Recurs || RowsOf(file) is not { } rows)
        {
            return null;
        }

        var blocks = BlocksIn(rows, file.Header);
        var labels = LabelsOf([.. blocks.Select(block => block.Title)]);
        var headings = blocks
            .SelectMany(block => block.Header.Cells.Skip(1))
            .Where(heading => heading != "")
            .Distinct()
            .Prepend(file.Header.Names[0])
            .ToList();
        if (labels.Count == 0 && blocks.TrueForAll(block => block.Header.Cells.SequenceEqual(blocks[0].Header.Cells)))
        {
            return null;
        }

        var added = string.Join(" and ", labels.Select(label => $"'{label.Heading}'"));
        remarks.Tell(
            $"{blocks.Count} tables under one another are read as "
                + $"one{(labels.Count > 0 ? $", with their titles as {added}" : "")}"
        );
        var joined =
            from block in blocks.Index()
            let columns = headings
                .Select((heading, column) => column == 0 ? 0 : Array.IndexOf(block.Item.Header.Cells, heading))
                .ToList()
            from row in block.Item.Rows
            select new HeldRow(
                row.Line,
                [.. columns.Select(row.At), .. labels.Select(label => label.Values[block.Index])]
            )
            {
                AreNumbers = [.. columns.Select(row.IsNumber)],
            };
        return file.Reshaped([.. headings, .. labels.Select(label => label.Heading)], [.. joined]);
    }

    private static List<HeldRow>? RowsOf(RowSource file)
    {
        using var source = file.Open();
        List<HeldRow> rows = [];
        for (var cells = 0; source.MoveNext(); rows.Add(HeldRow.Of(source)))
        {
            if ((cells += source.Width) > MostCells)
            {
                return null;
            }
        }

        return rows.FindAll(row => row.Filled > 0);
    }

    private static List<Block> BlocksIn(List<HeldRow> rows, Header header)
    {
        var starts = Enumerable
            .Range(0, rows.Count)
            .Where(i => rows[i].Line == header.Line || (rows[i].Line > header.Line && header.IsLike(rows[i].Cells)))
            .ToList();

        // Every table has as many rows of title as the one with fewest. Above those lie the file's title, or footnotes.
        var titleRows = starts.Min(start => rows.Take(start).Reverse().TakeWhile(IsTitle).Count());
        var firstCellsDiffer = starts.DistinctBy(start => rows[start].Cells[0]).Count() > 1;
        return
        [
            .. from span in starts.Zip(starts.Skip(1).Select(next => next - titleRows).Append(rows.Count))
            let title = rows[(span.First - titleRows)..span.First]
                .SelectMany(row => row.Cells)
                .Concat(firstCellsDiffer ? [rows[span.First].Cells[0]] : [])
            select new Block(
                LabelText.Tidy(string.Join(' ', title)),
                rows[span.First],
                rows[(span.First + 1)..span.Second].FindAll(row => !IsTitle(row))
            ),
        ];

        // A name and its value, such as "Year" and 2024, are a title too.
        static bool IsTitle(HeldRow row) =>
            row.Filled == 1
            || (
                row.Filled == 2
                && row.Cells.Last(cell => cell != "") is var value
                && !NumberText.IsMissing(value)
                && (
                    !NumberText.Read(value).IsValid
                    || (TitlePeriods.YearOf(value) is not null && Headings.Year.IsMatch(Text.Hyphenated(row.Cells[0])))
                )
            );
    }

    private static List<(string Heading, string[] Values)> LabelsOf(string[] titles)
    {
        List<(string, string[])> labels = [];
        foreach (var (heading, fits) in Periods)
        {
            var phrases = Array.ConvertAll(titles, title =>
                TitlePeriods.PhrasesOf(title).Where(fits).MaxBy(phrase => phrase.Length) ?? ""
            );
            if (!phrases.Contains("") && phrases.Distinct().Count() > 1)
            {
                labels.Add(
                    (
                        heading == "date" ? DateHeadingOf(titles[0])
                        : heading == "week" ? Headings.WeekHeadingFor(titles[0])
                        : heading,
                        phrases
                    )
                );
                titles = [.. titles.Zip(phrases, (title, phrase) => title.Replace(phrase, ""))];
                break;
            }
        }

        var words = Array.ConvertAll(titles, title =>
            title.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Trim(',', ':', '.')).ToList()
        );
        var shared = words.Aggregate((all, own) => [.. all.Intersect(own)]);

        // A number that counts the tables or pages says nothing of them.
        var rest = Array.ConvertAll(words, own => own.Where(word => !shared.Contains(word)).ToList());
        var named = Array.ConvertAll(rest, own =>
            string.Join(
                ' ',
                own.Count > 1 && own[0].All(char.IsAsciiDigit) && own[1].Any(char.IsLetter) ? own[1..] : own
            )
        );
        labels.AddRange(
            named.Distinct().Count() > 1 && !named.All(label => label.All(char.IsAsciiDigit) && label.Length < 3)
                ? [("table", named)]
                : []
        );
        return labels;
    }

    private static string DateHeadingOf(string title) =>
        Text.Hyphenated(title) is var words && !Headings.Week.IsMatch(words) ? "date"
        : Headings.WeekStart.IsMatch(words) ? "week start"
        : Headings.WeekEnd.IsMatch(words) ? "week ending"
        : "week";

    private sealed record Block(string Title, HeldRow Header, List<HeldRow> Rows);
}
