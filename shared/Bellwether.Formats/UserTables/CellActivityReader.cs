using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>
/// Daily activity in the cells of each location, at coordinates x and y, reduced to the signal
/// <c>venables-distance</c>: Σ s_i·s_j·d_ij / Σ s_i·s_j over pairs of cells, the mean distance between two units of
/// activity, in the coordinates' unit.
/// </summary>
internal sealed class CellActivityReader : IFileReader
{
    public string Format => "activity by cell";

    public string Source => Sources.Table;

    public bool Recognises(Table table) =>
        table.Has("date", "x", "y", "activity") && table.Find(Headings.Location) is not null && !table.Has("as_of");

    public void Read(Table table, Intake intake)
    {
        var (location, date, x, y, activity) = (
            table.Column(Headings.Location),
            table.Column("date"),
            table.Column("x"),
            table.Column("y"),
            table.Column("activity")
        );
        var days = new Dictionary<(string Location, DateOnly Date), List<(double X, double Y, double Activity)>>();
        while (table.Read())
        {
            var (key, cell) = (
                (table.TextAt(location), table.DateAt(date)),
                (X: table.NumberAt(x), Y: table.NumberAt(y), Activity: table.NumberAt(activity))
            );
            days.TryAdd(key, []);
            days[key]
                .Add(
                    double.IsFinite(cell.X + cell.Y) && cell.Activity >= 0
                        ? cell
                        : throw table.Error("a cell needs x, y and an activity of 0 or more")
                );
        }

        foreach (var (key, cells) in days)
        {
            double distances = 0,
                weights = 0;
            for (var i = 0; i < cells.Count; i++)
            {
                foreach (var other in cells.Take(i))
                {
                    weights += cells[i].Activity * other.Activity;
                    distances +=
                        cells[i].Activity * other.Activity * double.Hypot(cells[i].X - other.X, cells[i].Y - other.Y);
                }
            }

            intake.Add(
                "venables-distance",
                Step.Day,
                key.Location,
                key.Date,
                Text.Significant(distances / weights, 10)
            );
        }
    }
}
