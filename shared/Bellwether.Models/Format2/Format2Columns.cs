using Bellwether.Core.Calendar;
using Bellwether.Models.Columns;

namespace Bellwether.Models.Format2;

/// <summary>
/// A pooled model of format 2 lists no columns. It read them by position, with blanks for those that it lacked.
/// </summary>
internal static class Format2Columns
{
    private const int BlankHolidays = 5;

    public static ColumnSet Of(ColumnContext context)
    {
        var present = ColumnSet.RootColumns(context).ToList();
        var leads = Enumerable.Range(0, ColumnContext.MostLeads).Select(lead => new LeadColumns(lead));
        var (season, identity) = (
            present.FindAll(column => column.Group == ColumnGroup.Season),
            IdentityColumns.All(context).ToList()
        );
        if (context is { Step: Step.Week, Holidays: [] })
        {
            var place = season.FindIndex(column => column.Name == "all_usual_last_change");
            season.InsertRange(place, Blanks(BlankHolidays, ColumnGroup.Season));
        }

        identity.InsertRange(
            identity.Count - 1,
            Blanks(ColumnContext.MostDiseases - context.Diseases.Count, ColumnGroup.Identity)
        );
        return new(
            context,
            [
                .. present.Where(column => column.Group < ColumnGroup.Leads),
                .. leads.SelectMany(lead =>
                    context.Step == Step.Week ? WeeklyColumns.OfLead(lead) : MonthlyColumns.OfLead(lead)
                ),
                .. season,
                .. identity,
            ]
        );
    }

    private static IEnumerable<Column> Blanks(int count, ColumnGroup group) =>
        Enumerable.Repeat(new Column("blank", group, _ => 0), count);
}
