using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Cells;

namespace Bellwether.Formats.Hubverse;

internal sealed record TeamForecast(string Target, DateOnly ReferenceDate, string Location, HorizonForecast Forecast);

/// <summary>The quantile forecasts in anyone's hubverse file, under the hubs' target names or ours.</summary>
/// <param name="Incomplete">
/// How many forecasts lack some of the 23 levels, and so cannot be scored like the rest.
/// </param>
internal sealed partial record TeamForecasts(string Model, IReadOnlyList<TeamForecast> Forecasts, int Incomplete)
{
    /// <param name="anyLevels">Whether to work out the 23 levels from any two or more others.</param>
    public static TeamForecasts Read(string name, Stream file, bool anyLevels = false)
    {
        // The hubs do not score the week before the reference date, nor targets with no horizon.
        var tasks = HubRow
            .ReadUsual(name, file)
            .Where(row => row.OutputType == HubRow.Quantile && HubRow.Number(row.Task.Horizon) >= 0)
            .GroupBy(row => row.Task)
            .ToList();
        List<TeamForecast> forecasts = [];
        foreach (var rows in tasks)
        {
            // Rounding makes one level of 0.15 and 0.15000000000000002.
            var values = new Dictionary<double, double>();
            foreach (var row in rows)
            {
                var (level, value) = (Math.Round(HubRow.Number(row.OutputTypeId), 6), HubRow.Number(row.Value));
                if (!double.IsFinite(level + value) || values.GetValueOrDefault(level, value) != value)
                {
                    throw Fault(
                        row,
                        double.IsFinite(level + value)
                            ? $"level {row.OutputTypeId} of {row.Task} is given twice"
                            : "its level and value must be numbers"
                    );
                }

                values[level] = value;
            }

            if (anyLevels && FaultIn(values) is { } cause)
            {
                throw Fault(rows.First(), $"{rows.Key} {cause}");
            }

            if (anyLevels || Quantiles.Levels.All(values.ContainsKey))
            {
                var (task, first) = (rows.Key, rows.First());
                var horizon = new HorizonForecast(
                    (int)HubRow.Number(task.Horizon),
                    DateOf(first, task.EndDate),
                    AtOurLevels(values)
                );
                forecasts.Add(
                    new(
                        CdcHubs.SignalOf(task.Target) ?? task.Target,
                        DateOf(first, task.FirstOf(HubTask.RoundColumns)),
                        task.Location,
                        horizon
                    )
                );
            }
        }

        return new(Trimmings().Replace(Path.GetFileName(name), ""), forecasts, tasks.Count - forecasts.Count);

        DateOnly DateOf(HubRow row, string text) =>
            DateText.Read(text).Under(Seen.Neither) ?? throw Fault(row, $"'{text}' is not a date such as 2025-01-31");

        BellwetherException Fault(HubRow row, string cause) =>
            BellwetherException.BadData($"{name}, line {row.Line}: {cause}.");
    }

    private static string? FaultIn(Dictionary<double, double> values)
    {
        var rising = values.OrderBy(pair => pair.Key).Select(pair => pair.Value).ToList();
        return values.Count < 2 || values.Keys.Any(level => level is <= 0 or >= 1)
                ? "needs two or more quantile levels between 0 and 1"
            : rising[0] < 0 || !rising.SequenceEqual(rising.Order())
                ? "has quantiles that are negative, or that fall as their level rises"
            : null;
    }

    private static Quantiles AtOurLevels(Dictionary<double, double> values)
    {
        var levels = values.Keys.Order().ToArray();
        return Quantiles.Levels.All(values.ContainsKey)
            ? new(Quantiles.Levels.Select(level => values[level]))
            : new(
                Quantiles.Interpolated(
                    Array.ConvertAll(levels, Quantiles.ScoreOfLevel),
                    Array.ConvertAll(levels, level => values[level])
                )
            );
    }

    // What surrounds the model's name in 2025-01-11-team-model.csv.gz.
    [GeneratedRegex(
        @"^\d{4}-\d\d-\d\d-|(\.(csv|parquet|gz))+$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Trimmings();
}
