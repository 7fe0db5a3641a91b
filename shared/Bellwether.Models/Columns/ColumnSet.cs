using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>The columns that one model reads, in its order.</summary>
internal sealed class ColumnSet(ColumnContext context, IReadOnlyList<Column> columns)
{
    public ColumnContext Context => context;

    public IReadOnlyList<Column> Columns => columns;

    public int Count => columns.Count;

    public IReadOnlyList<string> Names => [.. columns.Select(column => column.Name)];

    /// <summary>Those on the scale of roots, by week and month.</summary>
    public static IEnumerable<Column> RootColumns(ColumnContext context) =>
        context.Step switch
        {
            Step.Week => WeeklyColumns.All(context).Concat(IdentityColumns.All(context)),
            Step.Month => MonthlyColumns.All(context).Concat(IdentityColumns.All(context)),
            _ => [],
        };

    /// <summary>
    /// Every column that needs no training to be read: what <c>features</c> exports, and an imported model may name.
    /// </summary>
    public static ColumnSet Open(Step step, string target)
    {
        var calendarYear = new Season(new(2001, 1, 1));
        var context = new ColumnContext(
            step,
            target,
            calendarYear,
            Holidays: [],
            Diseases: [],
            new Dictionary<string, IReadOnlyList<string>>()
        );
        return new(context, [.. LogColumns.All(step), .. RootColumns(context)]);
    }

    /// <summary>Some of its columns, in the order given.</summary>
    public ColumnSet Only(IEnumerable<string> names)
    {
        var byName = columns.DistinctBy(column => column.Name).ToDictionary(column => column.Name);
        return new(context, [.. names.Select(name => byName.GetValueOrDefault(name) ?? throw Unknown(name))]);

        BellwetherException Unknown(string name) =>
            BellwetherException.BadData(
                $"There is no column '{name}' by {context.Step.Name()}. `bellwether "
                    + "features` exports those that there are."
            );
    }

    public int[] IndicesOf(Func<Column, bool> isWanted) =>
        [.. Enumerable.Range(0, Count).Where(i => isWanted(columns[i]))];

    public float[] Row(Panel panel, string location, DateOnly date)
    {
        var cell = new Cell(panel, [.. context.LeadsOf(panel.Signal.Name).Select(panel.Beside)], location, date);
        var row = new float[Count];
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = (float)columns[i].Read(cell).Or(0);
        }

        return row;
    }
}
