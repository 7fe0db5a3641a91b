using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Cells;

namespace Bellwether.Formats.Tables;

/// <summary>
/// Settles cells that can be read two ways, such as 03/04/2025 and 1.234: by the user's flag, else by the column's
/// other cells, else by the rest of the table's. If none of those settles it, the file is refused.
/// </summary>
internal sealed class Conventions(Table table)
{
    private static readonly string[] Orders = ["day-first", "month-first"];

    private readonly Dictionary<int, Seen> _marks = [];

    public DateOrder? DateOrderSeen { get; private set; }

    public DecimalMark? DecimalSeen { get; private set; }

    public double? Number(Readings<double> cell, int column)
    {
        if (table.Mapping.Decimal is { } given)
        {
            return cell.Under(given == DecimalMark.Point ? Seen.First : Seen.Second);
        }

        if (cell.IsAmbiguous && !_marks.ContainsKey(column))
        {
            var seen = Evidence(column, survey => survey.DecimalMarks);
            _marks[column] = seen = seen == Seen.Neither && !table.Container.MayHaveDecimalCommas ? Seen.First : seen;
            if (seen is Seen.Neither or Seen.Both)
            {
                throw table.QuestionAt(
                    table.Line,
                    $"'{table.Short(column)}' in column '{table.Header[column]}' could have a decimal mark or a "
                        + "thousands mark, and the other cells do not settle it",
                    "--decimal",
                    "point",
                    "comma"
                );
            }

            if (seen == Seen.Second || table[column].Contains(','))
            {
                table.Remarks.Tell(
                    $"Numbers: {(seen == Seen.First ? "commas" : "points")} mark thousands (--decimal changes that)"
                );
            }
        }

        var mark = cell.IsAmbiguous ? _marks[column] : cell.Shows();
        DecimalSeen = mark switch
        {
            Seen.First => DecimalMark.Point,
            Seen.Second => DecimalMark.Comma,
            _ => DecimalSeen,
        };
        return cell.Under(cell.IsAmbiguous ? mark : Seen.Neither);
    }

    public DateOnly? Date(Readings<DateOnly> cell, int column)
    {
        var order = Of(table.Mapping.DateOrder)
            ?? (cell.IsAmbiguous ? Evidence(column, survey => survey.DateOrders) : Seen.Neither);
        SayOrder(cell.IsAmbiguous ? order : cell.Shows());
        if (cell.Under(order) is null && cell is { First: { } first, Second: { } second })
        {
            var readings = table.IsConfidential
                ? "its day and month could change places"
                : $"it could be {first.Iso()} or {second.Iso()}";
            throw table.QuestionAt(
                table.Line,
                $"'{table.Short(column)}' in column '{table.Header[column]}' is ambiguous: {readings}, "
                    + "and the other dates do not settle it",
                "--date-order",
                Orders
            );
        }

        return cell.Under(order);
    }

    public IReadOnlyList<(int Column, DateOnly Date)> DateHeadings(DateOrder? usual)
    {
        var headings = table.Header.Select(DateText.Read).Index().Where(heading => heading.Item.IsValid).ToList();
        if (headings.Count == 0)
        {
            // Serial numbers could be codes of places, so they count as dates only if they run evenly, in a table with
            // no column of dates.
            var serials = table
                .Header.Select(heading => DateText.FromSerial(NumberText.Read(heading).First))
                .Index()
                .Where(heading => heading.Item is not null)
                .ToList();
            var steps = serials
                .Zip(serials.Skip(1), (before, after) => Math.Abs(after.Item!.Value.DaysSince(before.Item!.Value)))
                .Distinct()
                .ToList();
            return steps is [1 or 7] ? [.. serials.Select(heading => (heading.Index, heading.Item!.Value))] : [];
        }

        var seen = headings.Aggregate(Seen.Neither, (all, heading) => all | heading.Item.Shows());
        var order = Of(table.Mapping.DateOrder) ?? (seen == Seen.Neither ? Of(usual) ?? seen : seen);
        SayOrder(order);
        return
        [
            .. headings.Select(heading =>
                (
                    heading.Index,
                    heading.Item.Under(order)
                        ?? throw table.Question(
                            $"the heading '{table.Header[heading.Index]}' is ambiguous as a date",
                            "--date-order",
                            Orders
                        )
                )
            ),
        ];
    }

    private static Seen? Of(DateOrder? order) =>
        order switch
        {
            DateOrder.DayFirst => Seen.First,
            DateOrder.MonthFirst => Seen.Second,
            _ => null,
        };

    private Seen Evidence(int column, Func<ColumnSurvey, Seen> seenIn) =>
        seenIn(table.Survey[column]) is var own and not Seen.Neither
            ? own
            : table.Survey.Aggregate(Seen.Neither, (all, survey) => all | seenIn(survey));

    private void SayOrder(Seen order)
    {
        if (order is Seen.First or Seen.Second)
        {
            DateOrderSeen = order == Seen.First ? DateOrder.DayFirst : DateOrder.MonthFirst;
            table.Remarks.Tell($"Dates have the {(order == Seen.First ? "day" : "month")} first");
        }
    }
}
