using Bellwether.Formats.Describing;
using Bellwether.Formats.Pathogens;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>Finds the columns whose numbers name or order things, and measure nothing. Their values decide.</summary>
internal static class CodeColumns
{
    // With fewer dates, a count may stay the same by chance.
    private const int FewestDates = 6;

    /// <param name="series">The columns that together say which series a row is of.</param>
    public static List<int> Among(
        Table table,
        IReadOnlyList<int> columns,
        IReadOnlyList<int> dates,
        IReadOnlyList<int> series
    )
    {
        var codes = columns
            .Where(column => !IsNamedAsMeasured(table.Keys[column]) && table.Survey[column].Ids is not null)
            .Where(IsCode)
            .ToList();
        return codes.Count < columns.Count ? codes : [];

        bool IsCode(int column)
        {
            var survey = table.Survey[column];
            var isCalendar =
                survey.HoldsYears
                || (survey is { Least: > 190_000, Most: < 220_000 } or { Least: > 19e6, Most: < 22e6 });
            return survey.Counts
                || (isCalendar && dates.Count > 0 && table.Determines(dates, [column]))
                || IsFixed(column);
        }

        bool IsFixed(int column) =>
            table.Survey[column] is { IsNumeric: true, Most: > 0 } survey
            && FewestDates * survey.Labels.Count <= survey.Rows
            && (
                survey.Varies
                    ? series.Count > 0
                        && survey.Labels.Count
                            <= series.Aggregate(1L, (most, other) => most * table.Survey[other].Labels.Count)
                        && FewestDates * table.Distinct(series) <= survey.Rows
                        && table.Determines(series, [column])
                    : survey.Filled == survey.Rows && table.Distinct(dates) >= FewestDates
            );
    }

    public static bool IsNamedAsMeasured(string key) =>
        Headings.Quantity.IsMatch(key)
        || SignalWords.RoleIn(key) is not null
        || SignalGuesser.NamesRatio(key)
        || KnownDiseases.In(key) is not null;
}
