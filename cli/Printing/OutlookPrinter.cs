using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Scoring;
using Bellwether.Pipeline.Reports;

namespace Bellwether.Cli.Printing;

internal static class OutlookPrinter
{
    private const int MostInSentences = 3;
    private const int MostUnusual = 10;

    /// <summary>A few locations in sentences. More are a table, with those that most need attention first.</summary>
    public static void WriteOutlooks(this TextWriter output, IReadOnlyList<LocationForecast> forecasts)
    {
        var told = forecasts.Where(forecast => forecast.Outlook?.Sentences.Count > 0).ToList();
        if (told.Count > MostInSentences)
        {
            var unusual = told.Select(forecast => forecast.Outlook!.Newest)
                .OfType<Finding>()
                .Where(each => each.Unusual);
            var lines = unusual
                .OrderBy(each => each.Chance)
                .Select(each => $"{each.Name}. {each.Sentence(Language.English)}");
            foreach (var line in Language.English.FirstLines([.. lines], MostUnusual))
            {
                output.WriteLine(line);
            }

            output.WriteTable(
                ["location", "name", "level", "trend", "chance of growth", "chance that the peak has passed"],
                from forecast in told
                let outlook = forecast.Outlook!
                orderby outlook.Newest is { Unusual: true } finding ? finding.Chance : 1, outlook
                    .Level
                    .Now descending, outlook.Trend.ChanceOfGrowth descending
                select new string[]
                {
                    forecast.Location,
                    forecast.Name ?? "",
                    outlook.Level.Now is { } now ? Language.English.Level(now) : "",
                    outlook.Trend.Label?.Name().Replace('-', ' ') ?? "",
                    ChanceOf(outlook.Trend.ChanceOfGrowth),
                    ChanceOf(outlook.Peak.ChancePassed),
                }
            );
        }

        foreach (var forecast in told.Count > MostInSentences ? [] : told)
        {
            output.WriteLine(forecast.Name ?? forecast.Location);
            output.WriteIndented(forecast.Outlook!.Sentences);
        }

        output.Write(told.Count > 0 ? output.NewLine : "");

        static string ChanceOf(double? chance) => chance is { } known ? Language.English.Chance(known) : "";
    }

    public static void WriteBriefing(this TextWriter output, Briefing briefing)
    {
        output.WriteLine(briefing.Headline);
        output.WriteIndented(briefing.Unusual.Select(line => line.Text));
        output.WriteIndented(briefing.Caveats);
    }

    public static void WriteOutlookScores(this TextWriter output, IReadOnlyList<OutlookScore> scores)
    {
        if (scores.Count == 0)
        {
            return;
        }

        output.WriteTable(
            ["model", "outlook", "tasks", "score", "naive rule", "said: happened"],
            from each in scores
            let bins = each.Calibration.Select(bin => $"{Text.Percent(bin.Said)}: {Text.Percent(bin.Happened)}")
            select new[]
            {
                each.Model,
                each.Part.Name(),
                Text.Readable(each.Tasks),
                Text.Readable(each.Score),
                Text.Readable(each.NaiveScore),
                string.Join(", ", bins),
            }
        );
    }
}
