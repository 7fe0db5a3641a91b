using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;
using Bellwether.Core.Scoring;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Cli.Printing;

/// <summary>Scores as people read them.</summary>
internal static class ScorePrinter
{
    public static void WriteTrackRecord(this TextWriter output, TrackRecord record)
    {
        if (record.Models.Count + record.Classes.Count == 0)
        {
            output.WriteLine("Nothing could be scored: the store has no values for the dates that were forecast.");
            return;
        }

        output.WriteLine(
            $"{record.Target} in {record.Dataset}, against the values released by {record.TruthRelease?.Iso()}"
                + $"{(record.Simulated ? "; simulated data" : "")}{(record.RevisedData ? "; revised data" : "")}"
        );
        if (record.Models.Count > 0)
        {
            output.WriteLine(
                $"Each model is scored on the tasks that it shares with {record.Against}; "
                    + "one with no ratio shares none."
            );
            output.WriteTable(
                ["model", "tasks", "relative WIS", "relative log WIS", "WIS", "log WIS", "MAE", "50%", "95%"],
                from each in record.Models
                select (string[])
                    [
                        each.Model,
                        .. new[]
                        {
                            each.Scores.Tasks,
                            each.RelativeWis,
                            each.RelativeLogWis,
                            each.Scores.Wis,
                            each.Scores.LogWis,
                            each.Scores.Mae,
                        }.Select(value => value is { } known ? Text.Readable(known) : ""),
                        Text.Percent(each.Scores.Coverage50),
                        Text.Percent(each.Scores.Coverage95),
                    ]
            );
        }

        output.WriteOutlookScores(record.Outlooks ?? []);
        if (record.Season is { } season)
        {
            output.WriteLine(season.InWords(Language.English));
        }

        if (record.Nowcast is { } nowcast)
        {
            output.WriteLine(nowcast.InWords(Language.English));
        }

        if (record.Classes.Count > 0)
        {
            output.WriteTable(
                ["model", "tasks", "accuracy", "naive accuracy", "RPS", "naive RPS"],
                from each in record.Classes
                select new[]
                {
                    each.Model,
                    Text.Readable(each.Tasks),
                    Text.Percent(each.Accuracy),
                    Text.Percent(each.NaiveAccuracy),
                    Text.Readable(each.Rps),
                    Text.Readable(each.NaiveRps),
                }
            );
        }
    }

    public static void WriteScores(
        this TextWriter output,
        IEnumerable<(string Model, ScoreSummary Scores)> models,
        ScoreSummary baseline
    ) =>
        output.WriteTable(
            [
                "model",
                "WIS",
                "dispersion",
                "over",
                "under",
                "log WIS",
                "MAE",
                "MAPE",
                "50%",
                "80%",
                "95%",
                "relative WIS",
                "relative log WIS",
            ],
            from row in models
            let scores = row.Scores
            select (string[])
                [
                    row.Model,
                    .. new[]
                    {
                        scores.Wis,
                        scores.Dispersion,
                        scores.Overprediction,
                        scores.Underprediction,
                        scores.LogWis,
                        scores.Mae,
                    }.Select(Text.Readable),
                    scores.Mape is { } mape ? Text.Percent(mape) : "",
                    .. new[] { scores.Coverage50, scores.Coverage80, scores.Coverage95 }.Select(Text.Percent),
                    .. new[] { scores.Wis / baseline.Wis, scores.LogWis / baseline.LogWis }.Select(ratio =>
                        double.IsFinite(ratio) ? Text.Readable(ratio) : ""
                    ),
                ]
        );

    /// <summary>By target day and in all, beside repeating the class last seen.</summary>
    public static void WriteClassScores(this TextWriter output, IReadOnlyList<ClassTask> tasks) =>
        output.WriteTable(
            ["date", "tasks", "accuracy %", "naive accuracy %", "off by two or more %", "RPS", "naive RPS"],
            tasks
                .GroupBy(task => task.Date.Iso())
                .Concat(tasks.Where(task => task.Horizon is not null).GroupBy(task => $"horizon {task.Horizon}"))
                .Concat(tasks.GroupBy(_ => "all"))
                .Select(
                    string[] (day) =>
                        [
                            day.Key,
                            .. new[]
                            {
                                day.Count(),
                                day.Average(task => task.Model.Miss == 0 ? 100 : 0),
                                day.Average(task => task.Naive.Miss == 0 ? 100 : 0),
                                day.Average(task => task.Model.Miss > 1 ? 100 : 0),
                                day.Average(task => task.Model.Rps),
                                day.Average(task => task.Naive.Rps),
                            }.Select(Text.Readable),
                        ]
                )
        );
}
