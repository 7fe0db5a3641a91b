using Bellwether.Core;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Containers;

namespace Bellwether.Formats.Tables;

/// <summary>
/// Joins a register's columns of year, month and day, so that it has a date like any other line list.
/// </summary>
internal static class DateParts
{
    public static RowSource? Joined(RowSource file, Mapping mapping, Remarks remarks)
    {
        var keys = file.Header.Names.Select(Text.Hyphenated).ToList();
        var (year, month, day) = (
            keys.FindIndex(Headings.Year.IsMatch),
            keys.FindIndex(Headings.Month.IsMatch),
            keys.FindIndex(Headings.Day.IsMatch)
        );
        var isRegister =
            mapping.Rows == RowsAre.Cases
            || (
                mapping.Rows is null && !keys.Exists(Headings.Quantity.IsMatch) && keys.Exists(Headings.Stratum.IsMatch)
            );
        if (
            !isRegister
            || Math.Min(year, Math.Min(month, day)) < 0
            || file.Data().Take(5).Any(row => row.Cells.Any(cell => DateText.Read(cell).IsValid))
        )
        {
            return null;
        }

        remarks.Tell(
            $"'{file.Header.Names[year]}', '{file.Header.Names[month]}' and '{file.Header.Names[day]}' are "
                + $"joined as 'date'"
        );
        var kept = Enumerable.Range(0, keys.Count).Except([year, month, day]).ToList();
        var rows =
            from row in file.Data()
            select new HeldRow(
                row.Line,
                [$"{row.At(year)}-{MonthNames.NumberOf(row.At(month))}-{row.At(day)}", .. kept.Select(row.At)]
            )
            {
                AreNumbers = [false, .. kept.Select(row.IsNumber)],
            };
        return file.Reshaped(["date", .. kept.Select(column => file.Header.Names[column])], rows);
    }
}
