using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Formats.Tables;
using Bellwether.Models.Planning;
using Bellwether.Pipeline.Planning;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Cli.Printing;

internal static class SeasonPrinter
{
    /// <summary>One location period by period, or several in a row each. The widest gets its sentences.</summary>
    public static void WriteSeasons(this TextWriter output, SeasonView view, Snapshot snapshot)
    {
        var signal = snapshot.Catalog[view.Target];
        if (view.Seasons is [var only])
        {
            output.WriteTable(
                ["date", "median", "50% interval", "95% interval"],
                only.Periods.Select(
                    string[] (period) =>
                        [
                            period.Date.Iso(),
                            signal.Amount(period.Quantiles.Median),
                            Range(period.Quantiles.Interval(50)),
                            Range(period.Quantiles.Interval(95)),
                        ]
                )
            );
        }
        else if (view.Seasons.Count > 0)
        {
            output.WriteTable(
                ["location", "total", "peak", "its median date", "chance of a high level", "most beds"],
                view.Seasons.Select(RowOf)
            );
        }

        var totals = snapshot.Places.TotalsAmong(view.Seasons.Select(season => season.Location.Value));
        var widest = view
            .Seasons.Where(season => view.Seasons.Count == 1 || totals.Contains(season.Location))
            .MinBy(season => snapshot.Places.AncestorsOf(season.Location).Count());
        if (widest is not null)
        {
            output.WriteLine(
                $"{widest.Name}, {view.Target}, from the forecast of {view.Model} as of {view.AsOf.Iso()}:"
            );
            output.WriteIndented(widest.Sentences);
        }

        if (view.Seasons is [var first, _, ..])
        {
            output.WriteLine(
                $"The table is from {first.Dates[0].Iso()} to {first.Dates[^1].Iso()}, with 90% intervals. "
                    + $"--location gives one place in full."
            );
        }

        string Range((double Lower, double Upper) interval) =>
            $"{signal.Amount(interval.Lower)} to {signal.Amount(interval.Upper)}";

        string[] RowOf(LocationSeason season) =>
            [
                season.Location,
                Cell(season.Total, signal.Amount),
                season.Peak.Size is { } size ? $"{signal.Amount(size.Median)} ({Range(size.Interval(90))})" : "",
                season.Peak.MedianDate?.Iso() ?? "",
                season.Levels.FirstOrDefault(each => each.Level == ActivityLevel.High) is { } high
                    ? Language.English.Chance(high.Chance)
                    : "",
                Cell(season.Beds?.Most, SeasonWords.Whole),
            ];
    }

    public static void WriteBeds(this TextWriter output, BedsView view)
    {
        output.WriteTable(
            ["location", .. view.Targets, "together", "its median date", "capacity", "chance of passing it"],
            view.Beds.Select(
                string[] (place) =>
                    [
                        place.Location,
                        .. place.Diseases.Select(disease => SeasonWords.Whole(disease.Most.Median)),
                        Cell(place.Together.Most, SeasonWords.Whole),
                        place.Together.MedianDate.Iso(),
                        place.Together.Capacity is { } capacity ? Text.Readable(capacity) : "",
                        place.Together.ChanceOverCapacity is { } chance ? Language.English.Chance(chance) : "",
                    ]
            )
        );
        output.WriteLine(
            "Each figure is the most beds at one time, with its 90% interval. Diseases peak at different times, "
                + "so theirs do not add up."
        );
    }

    /// <summary>
    /// The medians come first. Over a season of several locations they would be thousands, so there they are left to
    /// JSON.
    /// </summary>
    public static void WriteScenario(this TextWriter output, ScenarioResult result)
    {
        if (result.Over == ScenarioSpan.Forecast || result.Impacts.Count == 1)
        {
            output.WriteTable(
                ["location", "date", "unchanged", "scenario", "difference"],
                result.Differences.Select(
                    string[] (row) =>
                        [
                            row.Location,
                            row.TargetEndDate.Iso(),
                            Text.Readable(row.Unchanged),
                            Text.Readable(row.Scenario),
                            Text.Readable(row.Difference),
                        ]
                )
            );
        }

        result.Warnings.ToList().ForEach(output.WriteLine);
        output.WriteLine($"Scenario: {result.Title}");
        if (result.Impacts is [var only])
        {
            output.WriteIndented(only.Sentences);
        }
        else
        {
            var roles = result
                .Impacts.SelectMany(impact => impact.Outcomes, (_, each) => each.Outcome)
                .Distinct()
                .ToList();
            output.WriteTable(
                [
                    "location",
                    "share averted",
                    .. roles.Select(role => $"{role.Name()} averted"),
                    "fewer beds at the most",
                ],
                result.Impacts.Select(
                    string[] (impact) =>
                        [
                            impact.Location,
                            Cell(impact.ShareAverted, Text.Percent),
                            .. roles.Select(role =>
                                Cell(
                                    impact.Outcomes.FirstOrDefault(each => each.Outcome == role)?.Averted,
                                    SeasonWords.Whole
                                )
                            ),
                            Cell(impact.Beds?.Averted, SeasonWords.Whole),
                        ]
                )
            );
            output.WriteLine(
                "The intervals are 90%, and a negative number averted is a number added. "
                    + "--location gives one place in words."
            );
        }

        output.WriteLine("Assumptions:");
        output.WriteIndented(result.Assumptions);
    }

    private static string Cell(Estimate? estimate, Func<double, string> written) =>
        estimate is null ? "" : $"{written(estimate.Median)} ({written(estimate.Lower)} to {written(estimate.Upper)})";
}
