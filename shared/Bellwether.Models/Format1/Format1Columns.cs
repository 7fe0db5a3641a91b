using Bellwether.Core.Calendar;
using Bellwether.Models.Columns;
using Bellwether.Models.Pooled;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Format1;

/// <summary>
/// The 46 columns that a pooled model of format 1 was trained on, with its northern year and its Christmas.
/// </summary>
internal static class Format1Columns
{
    private const int FirstMonthOfSeason = 8;

    public static ColumnSet Of(PooledDesign design, string target)
    {
        // A running total is forecast from its counts.
        target = target.Replace("cumulative-", "", StringComparison.Ordinal);
        var context = new ColumnContext(
            Step.Week,
            target,
            new(default),
            [Format1Names.Christmas],
            Format1Names.Diseases,
            new Dictionary<string, IReadOnlyList<string>> { [target] = design.UsesCompanion ? CompanionOf(target) : [] }
        );
        return new(
            context,
            [
                .. WeeklyColumns.Own().Take(16),
                .. WeeklyColumns.Others().Take(5),
                .. WeeklyColumns.OfLead(new(0)),
                new("weeks_from_christmas", ColumnGroup.Season, cell => WeeksFromChristmas(cell.Date)),
                .. WeeklyColumns.Harmonics(CalendarCovariates.Angle),
                .. WeeklyColumns.Holidays(context.Holidays).Take(5),
                .. IdentityColumns.All(context).SkipLast(1),
            ]
        );
    }

    private static double WeeksFromChristmas(DateOnly date) =>
        date.DaysSince(new(date.Month >= FirstMonthOfSeason ? date.Year : date.Year - 1, 12, 25)) / 7.0;

    private static string[] CompanionOf(string signal)
    {
        string[] pair = Format1Names.DiseaseOf(signal) is { } disease
            ? [Format1Names.AdmissionsOf(disease), Format1Names.EdShareOf(disease)]
            : [];
        return pair.Contains(signal) ? [.. pair.Except([signal])] : [];
    }
}
