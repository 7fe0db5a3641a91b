using Bellwether.Core.Calendar;
using Bellwether.Models.Pooled;
using Bellwether.Models.Pooled.Inputs;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Format1;

/// <summary>
/// The 46 inputs that a pooled model of format 1 was trained on, with its northern year and its Christmas.
/// </summary>
internal sealed class Format1PooledInputs(PooledDesign design)
    : PooledInputs(Core.Calendar.Step.Week, own: 16, others: 5, leads: 1, season: 10, identity: 8)
{
    private const int FirstMonthOfSeason = 8;

    public override IReadOnlyList<string> LeadsOf(string signal)
    {
        if (!design.UsesCompanion || Format1Names.DiseaseOf(signal) is not { } disease)
        {
            return [];
        }

        string[] pair = [Format1Names.AdmissionsOf(disease), Format1Names.EdShareOf(disease)];
        return pair.Contains(signal) ? [.. pair.Except([signal])] : [];
    }

    protected override void Fill(
        Panel panel,
        IReadOnlyList<Panel> leads,
        string location,
        DateOnly date,
        Span<float> row
    )
    {
        WeeklyInputs.WriteCourse(this, panel, leads, location, date, row);

        var christmas = new DateOnly(date.Month >= FirstMonthOfSeason ? date.Year : date.Year - 1, 12, 25);
        var angle = CalendarCovariates.Angle(date);
        Put(
            row[Season],
            date.DaysSince(christmas) / 7.0,
            Math.Sin(angle),
            Math.Cos(angle),
            Math.Sin(2 * angle),
            Math.Cos(2 * angle)
        );
        Put(row[Season][5..], [.. WeeklyInputs.HolidayWeeks.Select(weeks => Format1Names.Christmas.Bump(date, weeks))]);

        WriteIdentity(panel, location, Format1Names.Diseases, row[Identity]);
    }
}
