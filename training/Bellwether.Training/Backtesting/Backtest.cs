using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Core.Scoring;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.Imported;
using Bellwether.Models.Outlooks;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Backtesting;

/// <param name="Every">Between reference dates: days, or months by month. Default: a week, or a month.</param>
/// <param name="RetrainEvery">Rounds between trainings.</param>
internal sealed record BacktestPlan(Recipe Recipe, DateOnly From, DateOnly To, int? Every = null, int RetrainEvery = 1)
{
    public bool WithOutlooks { get; init; }

    /// <summary>The weekday on which each round closes; null for the day before its reference date.</summary>
    public DayOfWeek? Deadline { get; init; }

    public PeakWindow? PeakWindow { get; init; }
}

/// <summary>
/// The model's and the baseline's scores on the tasks that both forecast and whose truth is known; null if there are
/// none.
/// </summary>
internal sealed record BacktestResult(
    int Rounds,
    (ScoreSummary Model, ScoreSummary Baseline)? Scores,
    IReadOnlyList<ClassTask> Classes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<OutlookScore> Outlooks
);

/// <summary>
/// Replays past reference dates, each on the snapshot that a forecaster had then, through the exported model.
/// </summary>
internal static class Backtest
{
    /// <param name="truth">The snapshot that forecasts are scored against.</param>
    /// <param name="keep">Given each round's forecasts.</param>
    public static BacktestResult Run(
        History history,
        Snapshot truth,
        BacktestPlan plan,
        Action<Run> keep,
        IProgress<double>? progress,
        CancellationToken cancel
    )
    {
        var method = plan.Recipe.ModelIn(truth);
        var step = method.StepFor(truth, plan.Recipe.Target, plan.Recipe.Step);
        if (plan.Deadline is not null && step != Step.Week)
        {
            throw BellwetherException.WrongCall("deadline", "--deadline is for forecasts by week.");
        }

        var recipe = plan.Recipe with { Step = step, Purpose = Purpose.Backtest, MemberCache = new() };
        var dates = ReferenceDates(plan, step, history.Dataset.WeekEnd);
        truth = FromSameSources(history, truth, history.AsOf(dates[^1]), recipe.Target, step);
        var baseline = LoadedModel
            .Untrained(history.Dataset.Name, BaselineModel.Id, recipe.Target, step)
            .ToHorizon(recipe.Horizon);
        var (ours, theirs, classes) = (
            new Scorecard(truth, recipe.Target, step),
            new Scorecard(truth, recipe.Target, step),
            new ClassScorecard(truth)
        );
        var outlooks = new OutlookScorecard(truth, recipe.Target, step);
        List<string> warnings = [];
        LoadedModel? model = null;
        var (lateRounds, missedRounds) = (0, 0);
        foreach (var (round, date) in dates.Index())
        {
            cancel.ThrowIfCancellationRequested();
            var lastDay = ForecastCalendar.LastAsOf(step, date);
            var snapshot = history.AsOf(
                plan.Deadline is { } deadline ? lastDay.AddDays(-6).EndOfWeek(deadline) : lastDay
            );
            var isLate = plan.Deadline is not null && history.AsOf(lastDay).ReleaseCount > snapshot.ReleaseCount;
            lateRounds += isLate ? 1 : 0;
            if (isLate && method.Complete(snapshot).StepsOf(recipe.Target).Count == 0)
            {
                warnings.Add($"{date.Iso()} has no forecast: no {recipe.Target} had been released by its deadline.");
                missedRounds++;
                continue;
            }

            if (model is null || (round - missedRounds) % plan.RetrainEvery == 0)
            {
                var share = progress is null
                    ? null
                    : new ImmediateProgress(done => progress.Report((round + 0.9 * done) / dates.Count));
                model =
                    method is ImportedRunsModel
                        ? LoadedModel
                            .Untrained(history.Dataset.Name, recipe.Model, recipe.Target, step)
                            .ToHorizon(recipe.Horizon)
                        : LoadedModel.From(Trainers.Train(snapshot, recipe, share, cancel).Version);
            }

            var run = (plan.WithOutlooks ? model.WithOutlooks(plan.PeakWindow) : model).Run(snapshot, explain: false);
            keep(run);
            outlooks.Add(run);
            ours.Add(run);
            classes.Add(run, snapshot);
            if (run.Forecasts.Any(forecast => forecast.Class is null) && snapshot.StepsOf(recipe.Target).Count > 0)
            {
                theirs.Add(baseline.Run(snapshot, explain: false));
            }

            warnings.AddRange(run.Header.Warnings);
            if (run.Forecasts.Count == 0)
            {
                warnings.Add($"Every location was withheld on {date.Iso()}.");
            }

            progress?.Report((round + 1.0) / dates.Count);
        }

        if (plan.Deadline is not null)
        {
            warnings.Add(
                $"In {lateRounds} of {Text.Count(dates.Count, "round")}, more data came between the deadline "
                    + "and the reference date."
            );
        }

        return new(
            dates.Count - missedRounds,
            ScoreSummary.OnShared(ours.Scores, theirs.Scores),
            classes.Tasks,
            [.. warnings.Distinct()],
            [.. outlooks.ScoresOf(recipe.Model)]
        );
    }

    // A source that has stopped since would be passed over for another, whose counts differ; that difference is no
    // error of the model's.
    private static Snapshot FromSameSources(History history, Snapshot truth, Snapshot known, string target, Step step)
    {
        var used = known.Observe(target, step).Values.Select(observed => observed.Source).ToHashSet();
        var forms = truth.Catalog.FormsOf(target).ToList();
        return history
            .Without(stream => forms.Contains(stream.Signal) && used.Count > 0 && !used.Contains(stream.Source))
            .AsOf(truth.AsOf);
    }

    private static List<DateOnly> ReferenceDates(BacktestPlan plan, Step step, DayOfWeek weekEnd)
    {
        var every = plan.Every ?? (step == Step.Month ? 1 : 7);
        if (step == Step.Week && every % 7 != 0)
        {
            throw BellwetherException.WrongCall(
                "every",
                "Weekly forecasts have one reference date a week, so --every must be a multiple of 7."
            );
        }

        var periodsApart = step == Step.Week ? every / 7 : every;
        var first = step.EndOf(plan.From, weekEnd);
        var dates = Enumerable.Range(0, int.MaxValue).Select(round => step.Add(first, round * periodsApart));
        return first <= plan.To
            ? [.. dates.TakeWhile(date => date <= plan.To)]
            : throw BellwetherException.WrongCall("to", $"--to is before the first reference date, {first.Iso()}.");
    }
}
