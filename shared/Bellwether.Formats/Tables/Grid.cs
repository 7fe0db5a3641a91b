using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>
/// Makes a row of each cell of a table whose periods run across its columns with their year elsewhere: in the title,
/// above them, or in each row. Or whose years run across, with a week or month in each row.
/// </summary>
internal sealed partial class Grid(RowSource file, Mapping mapping, Remarks remarks)
{
    private const int FewestPeriods = 3;
    private const int RowsSampled = 30;

    private readonly IReadOnlyList<string> _names = file.Header.Names;

    [GeneratedRegex(@"^(?<word>\p{L}[\p{L} ._#-]*)?(?<number>[0-9]{1,2})[週周月]?\*?$")]
    private static partial Regex Numbered { get; }

    /// <summary>Null for any other table.</summary>
    public RowSource? Melted()
    {
        var months = Numbers(name => name.Any(char.IsLetter) ? MonthNames.NumberOf(name) : null);
        var numbered = Numbers(name =>
            Numbered.Match(name) is { Success: true } match
                ? int.Parse(match.Groups["number"].ValueSpan, provider: null)
                : null
        );
        var years = Numbers(name => TitlePeriods.YearOf(name) is (var year, false) ? year : null);
        if (!RunOn(months) && !RunOn(numbered) && years.Count < 2)
        {
            return null;
        }

        var sample = file.Data().Take(RowsSampled).ToList();
        var others = Enumerable
            .Range(0, _names.Count)
            .Except([
                .. RunOn(months) ? months.Keys
                : RunOn(numbered) ? numbered.Keys
                : years.Keys,
            ])
            .ToList();
        if (sample.Count == 0 || others.Exists(column => Mostly(sample, column, IsWholePeriod)))
        {
            return null;
        }

        var yearColumn = others
            .Where(column => Mostly(sample, column, cell => TitlePeriods.YearOf(cell) is not null) && !IsTotal(column))
            .FirstOrNull();
        var hasPeriods = others.Exists(column =>
            Headings.Week.IsMatch(KeyOf(column))
                && Mostly(sample, column, cell =>
                    cell.Any(char.IsDigit) && cell.Length < 12 && TitlePeriods.YearOf(cell) is null
                )
            || Mostly(sample, column, cell =>
                (cell.Any(char.IsLetter) || Headings.Month.IsMatch(KeyOf(column)))
                && MonthNames.NumberOf(cell) is not null
            )
        );
        return RunOn(months) ? Across(months, "month", others, yearColumn)
            : RunOn(numbered)
                ? (
                    hasPeriods || PeriodOf(numbered, yearColumn) is not { } period
                        ? null
                        : Across(numbered, period, others, yearColumn)
                )
            : hasPeriods && yearColumn is null ? YearsAcross(years, others)
            : null;
    }

    private static bool IsWholePeriod(string cell) =>
        TitlePeriods.YearOf(cell) is null
        && (
            DateText.Read(cell).IsValid
            || (
                !cell.All(char.IsAsciiDigit)
                && (DateText.WeekOf(cell) is not null || DateText.EndOfMonth(cell) is not null)
            )
        );

    private static bool Mostly(List<HeldRow> rows, int column, Func<string, bool> holds) =>
        2 * rows.Count(row => holds(row.At(column))) > rows.Count;

    // Each is one more than the last, or starts a new year.
    private static bool RunOn(SortedDictionary<int, int> numbers) =>
        numbers.Count >= FewestPeriods
        && numbers.Values.Max() <= 53
        && numbers
            .Values.Zip(numbers.Values.Skip(1))
            .All(pair => pair.Second == pair.First + 1 || (pair.Second == 1 && pair.First is 12 or 52 or 53));

    private SortedDictionary<int, int> Numbers(Func<string, int?> numberOf) =>
        new(
            _names
                .Index()
                .Where(name => numberOf(name.Item) is not null)
                .ToDictionary(name => name.Index, name => numberOf(name.Item)!.Value)
        );

    private string KeyOf(int column) => Text.Hyphenated(_names[column]);

    private bool IsTotal(int column) => KeyOf(column).Contains("tot") || KeyOf(column) is "sum" or "summe" or "gesamt";

    // Numbers may as well be ages, days or zones. Null if nothing suggests periods.
    private string? PeriodOf(SortedDictionary<int, int> numbers, int? yearColumn)
    {
        var word = Text.Hyphenated(Numbered.Match(_names[numbers.Keys.First()]).Groups["word"].Value);
        var context =
            word != "" && word is not ("w" or "s" or "m") ? word : $"{Text.Hyphenated(file.Header.Title)}-{KeyOf(0)}";
        var weeks = Headings.WeekHeadingFor($"{word} {file.Header.Title}");
        var hasYear =
            yearColumn is not null || mapping.Year is not null || TitlePeriods.YearIn(file.Header.Title) is not null;
        return mapping.Step == Step.Month || word == "m" ? "month"
            : mapping.Step == Step.Week
            || mapping.Weeks is not null
            || word is "w" or "s"
            || Headings.Week.IsMatch(context)
                ? weeks
            : Headings.Month.IsMatch(context) ? "month"
            : !hasYear || mapping.Step == Step.Day ? null
            : numbers.Values.Max() > 31 ? weeks
            : throw BellwetherException.Question(
                $"{file.Name}: its columns are numbered from '{_names[numbers.Keys.First()]}' on, "
                    + $"which could be weeks or months",
                ["--step", "week"],
                ["--step", "month"]
            );
    }

    private RowSource Across(SortedDictionary<int, int> periods, string heading, List<int> others, int? yearColumn)
    {
        var kept = others.FindAll(column =>
            column != yearColumn && !IsTotal(column) && _names[column] != "" || column == 0 && column != yearColumn
        );
        var turns = 0;
        var cells = periods
            .Select(
                (pair, i) => (Column: pair.Key, Number: pair.Value, Turns: turns += i > 0 && pair.Value == 1 ? 1 : 0)
            )
            .ToList();
        var firstYear = yearColumn is null ? FirstYear(cells[0].Column, turns) : 0;
        remarks.Tell(
            $"Its {(heading == "month" ? "months" : "weeks")} run across the columns, from "
                + $"'{_names[cells[0].Column]}' of "
                + $"{(yearColumn is { } named ? $"each row's '{_names[named]}'" : $"{firstYear} (--year changes that)")}"
        );
        var rows =
            from row in file.Data()
            let year = yearColumn is { } column ? YearOf(row, column, turns) : firstYear
            where year is not null
            from cell in cells
            where cell.Number is not (0 or 53) || NumberText.Read(row.At(cell.Column)).First > 0
            select Cell(row, [$"{cell.Number}", $"{year + cell.Turns}"], kept, cell.Column);
        return file.Reshaped([heading, "year", .. kept.Select(NameOf), Table.MeltedValue], rows);
    }

    private RowSource YearsAcross(SortedDictionary<int, int> years, List<int> others)
    {
        var kept = others.FindAll(column => !IsTotal(column) && (_names[column] != "" || column == 0));
        var months = kept.Where(column =>
                file.Data()
                    .Take(1)
                    .Any(row => row.At(column).Any(char.IsLetter) && MonthNames.NumberOf(row.At(column)) is not null)
            )
            .FirstOrNull();
        remarks.Tell($"Its years run across the columns, from '{_names[years.Keys.First()]}' on");
        var rows =
            from row in file.Data()
            from year in years
            where !NumberText.IsMissing(row.At(year.Key)) || !kept.Exists(column => row.At(column) == "53")
            select Cell(row, [$"{year.Value}"], kept, year.Key);
        return file.Reshaped(
            ["year", .. kept.Select(column => column == months ? "month" : NameOf(column)), Table.MeltedValue],
            rows
        );
    }

    private string NameOf(int column) => _names[column] == "" ? "location" : _names[column];

    private static HeldRow Cell(HeldRow row, string[] period, List<int> kept, int column) =>
        new(row.Line, [.. period, .. kept.Select(row.At), row.At(column)])
        {
            AreNumbers = [.. period.Select(_ => true), .. kept.Select(row.IsNumber), row.IsNumber(column)],
        };

    // A year that begins in July may be named for either of its halves. Null for a row of means or totals.
    private int? YearOf(HeldRow row, int column, int turns) =>
        TitlePeriods.YearOf(row.At(column)) switch
        {
            null => null,
            var (year, isSeason) when isSeason == turns > 0 => year,
            _ => throw BellwetherException.BadData(
                $"{file.Name}, line {row.Line}: '{row.At(column)}' does not say which year each of its columns is in. "
                    + "Write a year that runs past December as 2023/24, and any other as 2023."
            ),
        };

    private int FirstYear(int firstColumn, int turns)
    {
        var above = file.Header.Above.Select(TitlePeriods.YearOf).ToList();
        var hasTier = above.Count(year => year is not null) > 1;
        var found = hasTier
            ? above.Take(firstColumn + 1).LastOrDefault(year => year is not null)
            : TitlePeriods.YearIn(file.Header.Title);
        if ((mapping.Year ?? (hasTier || found?.IsSeason == turns > 0 ? found?.Year : null)) is { } first)
        {
            return first;
        }

        var cause = $"{file.Name}: nothing says which year its first column, '{_names[firstColumn]}', is in";
        throw found is var (near, isSeason)
            ? BellwetherException.Question(cause, ["--year", $"{near}"], ["--year", $"{near + (isSeason ? 1 : -1)}"])
            : BellwetherException.BadData($"{cause}; pass it with --year.");
    }
}
