using System.Text.Json;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Ingesting;

namespace Bellwether.Cli.Printing;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>The formats of a result that is no single table.</summary>
internal enum ReportFormat
{
    Table,
    Json,
}

/// <summary>Results as people read them.</summary>
internal static class Printer
{
    public static void WriteJson<T>(this TextWriter output, T value) =>
        output.WriteLine(JsonSerializer.Serialize(value, Json.Options));

    /// <summary>
    /// Aligned columns, numbers to the right. Lines are never wrapped, so the result can be searched and piped.
    /// </summary>
    public static void WriteTable(this TextWriter output, string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> lines = [header, .. rows];
        var columns = header
            .Select(
                (_, i) =>
                    (
                        Width: lines.Max(line => line[i].Length),
                        IsNumeric: i > 0
                            && lines
                                .Skip(1)
                                .All(line => line[i].All(c => char.IsAsciiDigit(c) || c is '.' or ',' or '-' or '%'))
                    )
            )
            .ToList();
        foreach (var line in lines)
        {
            output.WriteLine(
                string.Join(
                        "  ",
                        line.Zip(columns, (cell, column) =>
                            column.IsNumeric ? cell.PadLeft(column.Width) : cell.PadRight(column.Width)
                        )
                    )
                    .TrimEnd()
            );
        }
    }

    public static void WriteIngested(this TextWriter output, IEnumerable<Ingested> files)
    {
        foreach (var (file, added, repaired) in files)
        {
            var repair = repaired > 0 ? $" {Text.Count(repaired, "lost or damaged release")} repaired." : "";
            output.WriteLine(
                $"{file.Name}: read as {file.Format}; "
                    + $"{(added == 0 ? "already stored" : Text.Count(added, "new release"))}.{repair}"
            );
            var subjects = file
                .Releases.GroupBy(release => release.Subject)
                .Select(subject =>
                    subject.OfType<SeriesRelease>().ToList() is [_, ..] series
                        ? $"{subject.Key}: {Text.Count(series.Max(release => release.Series.Count), "location")}, "
                            + $"to {series.Max(release => release.Newest)?.Iso() ?? "no date"}"
                        : subject.Key
                );
            output.WriteIndented([.. file.Understood, .. subjects, .. file.Notes]);
        }
    }

    public static void WriteIndented(this TextWriter output, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            output.WriteLine($"  {line}");
        }
    }

    public static void WriteForecasts(this TextWriter output, Run run)
    {
        WriteHeading(output, run.Header);
        output.WriteOutlooks(run.Forecasts);
        if (run.Forecasts is [{ Class: { } first }, ..])
        {
            output.WriteTable(
                ["location", "name", "newest", "date", "most likely", .. first.Classes.Names],
                run.Forecasts.SelectMany(
                    forecast => forecast.EveryClass(),
                    string[] (forecast, guess) =>
                        [
                            forecast.Location,
                            forecast.Name ?? "",
                            Text.Readable(forecast.NewestValue),
                            guess.TargetEndDate.Iso(),
                            guess.MostLikely,
                            .. guess.Probabilities.Select(Text.Percent),
                        ]
                )
            );
            return;
        }

        output.WriteTable(
            ["location", "name", "newest", "horizon", "date", "median", "50% interval", "95% interval"],
            from forecast in run.Forecasts
            from horizon in forecast.Horizons
            select new string[]
            {
                forecast.Location,
                forecast.Name ?? "",
                Text.Readable(forecast.NewestValue),
                Text.Exact(horizon.Horizon),
                horizon.TargetEndDate.Iso(),
                Text.Readable(horizon.Median),
                Range(horizon.Quantiles.Interval(50)),
                Range(horizon.Quantiles.Interval(95)),
            }
        );

        static string Range((double Lower, double Upper) interval) =>
            $"{Text.Readable(interval.Lower)} to {Text.Readable(interval.Upper)}";
    }

    public static void WriteExplanations(this TextWriter output, Run run, ChangesView? changes = null)
    {
        var changed = (changes?.Changes ?? []).ToLookup(change => change.Location, change => change.Sentence);
        WriteHeading(output, run.Header);
        foreach (var explanation in run.Explanations)
        {
            output.WriteLine(explanation.Location);
            output.WriteIndented([.. explanation.Sentences, .. changed[explanation.Location]]);
        }
    }

    private static void WriteHeading(TextWriter output, RunHeader run) =>
        output.WriteLine(
            $"{run.Target} in {run.Dataset} by {run.Model} (version {run.ModelVersion}), as of {run.AsOf.Iso()}, "
                + $"reference date {run.ReferenceDate.Iso()}"
                + $"{(run.Simulated ? "; simulated data" : "")}{(run.RevisedData ? "; revised data" : "")}"
        );
}
