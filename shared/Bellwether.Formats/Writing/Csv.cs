using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Hubverse;

namespace Bellwether.Formats.Writing;

internal sealed record Observation(string Location, DateOnly Date, double Value, double? Nowcast = null);

/// <summary>The CSV files that the command line and the routes write.</summary>
internal static partial class Csv
{
    public static string ForecastHeader { get; } = string.Join(',', HubRow.UsualColumns) + "\n";

    /// <summary>The hubs' eight columns, with our target names.</summary>
    public static void WriteForecasts(
        TextWriter output,
        RunHeader run,
        IEnumerable<LocationForecast> forecasts,
        IEnumerable<Extra>? extras = null
    )
    {
        output.Write(ForecastHeader);
        WriteForecastRows(output, run, forecasts, extras);
    }

    public static void WriteForecastRows(
        TextWriter output,
        RunHeader run,
        IEnumerable<LocationForecast> forecasts,
        IEnumerable<Extra>? extras
    )
    {
        string[] levels = [.. Quantiles.Levels.Select(Text.Exact)];
        foreach (var forecast in forecasts)
        {
            foreach (var classes in forecast.EveryClass())
            {
                foreach (var (name, chance) in classes.Classes.Names.Zip(classes.Probabilities))
                {
                    output.Write(
                        $"{Task(forecast.Location, classes.Horizon, classes.TargetEndDate)},"
                            + $"pmf,{name},{Text.Exact(chance)}\n"
                    );
                }
            }

            foreach (var horizon in forecast.Horizons)
            {
                var task = Task(forecast.Location, horizon.Horizon, horizon.TargetEndDate);
                for (var i = 0; i < levels.Length; i++)
                {
                    output.Write($"{task},quantile,{levels[i]},{Text.Exact(horizon.Quantiles.Values[i])}\n");
                }
            }

            foreach (var row in (extras ?? []).SelectMany(extra => ExtraRow.Of(forecast, run.Step, extra)))
            {
                var horizon = row.Horizon is { } number ? Text.Exact(number) : "";
                output.Write(
                    $"{run.ReferenceDate.Iso()},{Cell(run.Target + row.TargetSuffix)},{horizon},{row.End?.Iso()},"
                );
                output.Write($"{Cell(forecast.Location)},{row.Type},{row.Id},{Text.Exact(row.Value)}\n");
            }
        }

        string Task(string location, int horizon, DateOnly date) =>
            $"{run.ReferenceDate.Iso()},{Cell(run.Target)},{Text.Exact(horizon)},{date.Iso()},{Cell(location)}";
    }

    public static void WriteObservations(TextWriter output, IEnumerable<Observation> observations)
    {
        output.Write("location,date,value\n");
        foreach (var observation in observations)
        {
            output.Write($"{Cell(observation.Location)},{observation.Date.Iso()},{Text.Exact(observation.Value)}\n");
        }
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts with = + - or @ as a formula, and an apostrophe before it keeps it text.
    /// One that splits on semicolons or tabs starts a cell after each, even within quotes.
    /// </summary>
    public static string Cell(string text) => HubRow.Quoted(FormulaStart().Replace(text, "'"));

    [GeneratedRegex(@"^(?=[=+\-@\t\r])|(?<=[;\t\r\n] *""*)(?=[=+\-@])")]
    private static partial Regex FormulaStart();
}
