using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;
using Bellwether.Models;
using Bellwether.Models.Baseline;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Seasonal;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Ensemble;

/// <summary>
/// Trains each member twice: on the snapshot, to forecast; and on that of some weeks before, to see how it has done
/// since.
/// </summary>
internal sealed class EnsembleTrainer : ITrainer
{
    // Locations share their errors, so ten or more of them make a whole round, and fewer a part of one.
    private const int LocationsInRound = 10;

    public string Model => EnsembleModel.Id;

    public Trained Train(TrainingTask task)
    {
        var settings = new EnsembleSettings(task.Settings, task.Step, UsualWeights.For(task));
        task.Settings.Check();
        var (plans, origins) = (
            settings.Members,
            Hindcasts.Origins(task.Snapshot, task.Target, task.Step, settings.Weeks)
        );
        var attempts = new Attempt[plans.Count * (origins.Count > 0 ? 2 : 1)];
        task.ForEach(attempts.Length, i =>
            attempts[i] =
                i < plans.Count
                    ? Try(task, plans[i], task.Snapshot, settings.Horizon, isReplay: false)
                    : Try(task, plans[i - plans.Count], origins[0], settings.Horizon, isReplay: true)
        );
        if (
            attempts.FirstOrDefault(attempt => attempt.Fault is BellwetherException { Fault: Fault.WrongCall }) is
            { } wrong
        )
        {
            throw BellwetherException.WrongCall("set", $"{wrong.Plan.Model}: {wrong.Fault!.Message}");
        }

        var members = attempts[..plans.Count].Where(attempt => attempt.Made is not null).ToList();
        var earlier = attempts[plans.Count..]
            .Where(attempt => attempt.Made is not null && members.Any(member => member.Plan == attempt.Plan))
            .ToList();
        var (hindcasts, replayNotes) =
            members.Count > 0 && earlier.Count == members.Count
                ? TryReplay(task, origins, earlier, settings.Horizon ?? task.Horizon)
                : ([], []);
        var design = Design(task, settings, members, hindcasts);
        var files = members.SelectMany(
            member => member.Made!.Version.Files,
            (member, file) => (EnsembleModel.FolderOf(member.Manifest) + file.Key, file.Value)
        );
        return new(
            files.Append((EnsembleDesign.File, Json.Write(design))).ToDictionary(),
            [.. members.SelectMany(member => member.Manifest.Inputs).Prepend(task.Target.Value).Distinct()],
            Validation(design),
            [
                .. attempts[..plans.Count]
                    .Except(members)
                    .Select(failed => $"Trained without {failed.Plan.Model}. {failed.Fault!.Message}"),
                .. replayNotes,
                .. members.SelectMany(
                    member => member.Manifest.Notes,
                    (member, note) => $"{member.Plan.Model}: {note}"
                ),
            ],
            new EnsembleForecaster(design, ModelCatalog.Named, manifest =>
                members.Single(member => member.Plan.Model == manifest.Model).Made!.InMemory.Forecaster
            )
        );
    }

    private static Attempt Try(TrainingTask task, MemberPlan plan, Snapshot snapshot, int? days, bool isReplay)
    {
        try
        {
            var recipe = new Recipe(
                plan.Model,
                task.Target,
                task.Step,
                task.Seed,
                isReplay ? plan.ReplaySettings : plan.Settings
            )
            {
                Purpose = isReplay ? Purpose.Backtest : task.Purpose,
                Horizon = days ?? task.Horizon,
            };
            return new(plan, task.MemberCache?.Keep(snapshot, recipe, Train) ?? Train(), null);

            TrainedVersion Train() => Trainers.Train(snapshot, recipe, null, task.Cancel);
        }
        catch (Exception fault) when (CanGoOnAfter(fault, task))
        {
            return new(plan, null, fault.GetBaseException());
        }
    }

    private static bool CanGoOnAfter(Exception fault, TrainingTask task) =>
        !task.Cancel.IsCancellationRequested && fault is not OutOfMemoryException;

    // The replay only refines the weights, so a member that fails on an earlier snapshot does not cost the version.
    private static (List<Hindcast> Hindcasts, string[] Notes) TryReplay(
        TrainingTask task,
        List<Snapshot> origins,
        List<Attempt> earlier,
        int? horizon
    )
    {
        try
        {
            return (Replay(task, origins, earlier, horizon), []);
        }
        catch (Exception fault) when (CanGoOnAfter(fault, task))
        {
            return ([], [$"The weights are the prior ones, as the replay failed: {fault.GetBaseException().Message}"]);
        }
    }

    // The baseline comes last, after the members.
    private static List<Hindcast> Replay(
        TrainingTask task,
        List<Snapshot> origins,
        List<Attempt> earlier,
        int? horizon
    ) =>
        Hindcasts.Of(
            task.Snapshot,
            task.Target,
            task.Step,
            origins,
            [
                .. earlier.Select(member => LoadedModel.From(member.Made!.Version).ToHorizon(horizon)),
                LoadedModel
                    .Untrained(task.Snapshot.Dataset.Name, BaselineModel.Id, task.Target, task.Step)
                    .ToHorizon(horizon),
            ]
        );

    private static EnsembleDesign Design(
        TrainingTask task,
        EnsembleSettings settings,
        List<Attempt> members,
        List<Hindcast> hindcasts
    )
    {
        var horizons = settings.Horizon ?? (task.Horizon ?? ForecastCalendar.UsualLastHorizon) + 1.0;
        var rounds =
            hindcasts.Count
            / horizons
            / Math.Max(LocationsInRound, task.Snapshot.Observe(task.Target, task.Step).Count);
        var weighing = new Weighing(new(task.Counts), hindcasts, trust: rounds / (rounds + settings.PriorRounds));
        double[] prior =
        [
            .. members.Select(member => Math.Round(member.Plan.Prior / members.Sum(each => each.Plan.Prior), 4)),
        ];
        var (weights, baseline) = (weighing.Weights(prior), Alone(members.Count));
        return new(
            [
                .. members.Select(
                    (member, i) =>
                        new Member(
                            member.Manifest,
                            prior[i],
                            weights[i],
                            baseline > 0 ? Math.Round(Alone(i) / baseline, 4) : null
                        )
                ),
            ],
            weighing.Widths(weights, settings.PriorTail),
            hindcasts.Count
        )
        {
            DailyHorizon = settings.Horizon ?? 0,
            Dependence =
                hindcasts.Count > 0 && task.Counts.Name == task.Target
                    ? weighing.DependenceOf(weights, task.Step)
                    : null,
            Holidays =
                settings.Holidays && task.Counts.Name == task.Target
                    ? HolidayFit.To(SplitPanel.Of(task.Snapshot, task.Target, task.Step))
                    : null,
        };

        double Alone(int model) =>
            weighing.ScoreOf([.. Enumerable.Range(0, model + 1).Select(i => i == model ? 1.0 : 0)]);
    }

    // A few weeks are too few to refuse a version on. Its loss is the weighted geometric mean of its members', each
    // over its own baseline's.
    private static Dictionary<string, double> Validation(EnsembleDesign design)
    {
        var ratios = design
            .Members.Select(member =>
                (
                    member.Weight,
                    Log: Math.Log(
                        member.Manifest.Validation.GetValueOrDefault(Manifest.Loss)
                            / member.Manifest.Validation.GetValueOrDefault(Manifest.BaselineLoss)
                    )
                )
            )
            .Where(member => double.IsFinite(member.Log))
            .ToList();
        var scores = Trained.Scores(
            Math.Exp(ratios.Sum(member => member.Weight * member.Log) / ratios.Sum(member => member.Weight)),
            1
        );
        foreach (var member in design.Members)
        {
            scores[$"weight-{member.Manifest.Model}"] = member.Weight;
        }

        return scores;
    }

    private sealed record Attempt(MemberPlan Plan, TrainedVersion? Made, Exception? Fault)
    {
        public Manifest Manifest => Made!.Version.Manifest;
    }
}
