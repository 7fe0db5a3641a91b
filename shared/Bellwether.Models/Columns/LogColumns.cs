using Bellwether.Core.Calendar;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>
/// The names of what <see cref="LogInputs"/> writes, group by group and in its order. A number in a name is a count of
/// periods. It writes whole rows at once, since training on simulations needs millions.
/// </summary>
internal static class LogColumns
{
    public static IEnumerable<Column> All(Step step)
    {
        var layout = LogLayout.Of(step);
        return
        [
            .. Named(ColumnGroup.Level, Own(layout)),
            .. Named(ColumnGroup.Season, Season(layout)),
            .. Named(ColumnGroup.OtherLocations, Others(layout)),
            .. Named(ColumnGroup.Leads, Lead(layout)),
        ];
    }

    private static IEnumerable<Column> Named(ColumnGroup group, IEnumerable<string> names) =>
        names.Select(
            (name, i) =>
                new Column($"log_{name}", group, cell => cell.LogRow[LogInputs.PlacesOf(group).Start.Value + i])
        );

    private static IEnumerable<string> Own(LogLayout layout) =>
        [
            .. Changes("", layout, layout.Lags.Length),
            .. layout.Windows.Select(periods => $"above_last_{periods}"),
            .. Windows(layout, 4, 6, 7, 9)
                .SelectMany(periods => new[] { $"from_highest_{periods}", $"from_lowest_{periods}" }),
            "since_highest",
            "since_lowest",
            "burden",
            .. Windows(layout, 2, 4, 6, 8).Select(periods => $"roughness_{periods}"),
            "persistence_1",
            "persistence_2",
            "persistence_3",
            "slow_persistence",
            "slow_roughness",
            "length",
            "shortness",
            "is_very_young",
            "is_young",
            "is_count",
            "size",
            "chance",
            "recent_chance",
            "lacks_1",
            "lacks_2",
            .. layout.Step == Step.Day
                ? [.. Enumerable.Range(0, 7).Select(back => $"stray_{back}"), "usual_stray", "weekday_range"]
                : Array.Empty<string>(),
        ];

    private static IEnumerable<string> Season(LogLayout layout) =>
        [
            .. Usual("usual", layout),
            .. Usual("all_usual", layout),
            "has_last_year",
            "years",
            .. layout.Knots[9..].Select(periods => $"usual_change_{periods}"),
            "usual_spread_near",
            "usual_spread_far",
            "departure_1",
            .. Windows(layout, 1, 4, 6, 7).Select(periods => $"departure_{periods}"),
            "departure_spread",
            "departure_persistence",
        ];

    private static IEnumerable<string> Usual(string prefix, LogLayout layout) =>
        [
            .. layout.Knots[..9].Select(periods => $"{prefix}_change_{periods}"),
            .. from lag in (int[])[0, 1, 3, 7] select $"{prefix}_past_change_{layout.Lags[lag]}",
            $"{prefix}_agreement",
            $"{prefix}_slow_agreement",
            $"{prefix}_slope",
        ];

    // The columns that follow these are for late locations, and are 0 in every other row.
    private static IEnumerable<string> Others(LogLayout layout) =>
        [
            "has_others",
            "others",
            .. Changes("all_", layout, 9),
            .. Windows(layout, 4, 7).Select(periods => $"all_above_last_{periods}"),
            "all_from_highest",
            "all_from_lowest",
            "all_roughness",
            "all_persistence",
            "each_persistence_1",
            "each_persistence_2",
            "each_roughness",
            "each_growth_spread",
            "each_chance",
            "each_growth",
            .. Windows(layout, 1, 4, 6, 8).Select(periods => $"ahead_of_all_{periods}"),
            "all_agreement",
            "all_slow_agreement",
            "all_slope",
        ];

    private static IEnumerable<string> Lead(LogLayout layout) =>
        [
            "has_lead",
            .. Changes("lead_", layout, 8),
            "lead_chance",
            "lead_roughness",
            "lead_agreement_later",
            .. Enumerable.Range(0, 5).Select(delay => $"lead_agreement_{delay * layout.Unit}"),
            .. Enumerable.Range(0, 4).Select(delay => $"lead_gap_{delay * layout.Unit}"),
            "lead_slope",
            $"lead_rise_{2 * layout.Unit}",
            $"lead_rise_{4 * layout.Unit}",
            .. Changes("lead_all_", layout, 3),
        ];

    private static IEnumerable<string> Changes(string prefix, LogLayout layout, int count) =>
        layout.Lags.Prepend(0).Zip(layout.Lags[..count], (later, earlier) => $"{prefix}change_{later}_{earlier}");

    private static IEnumerable<int> Windows(LogLayout layout, params int[] which) =>
        which.Select(i => layout.Windows[i]);
}
