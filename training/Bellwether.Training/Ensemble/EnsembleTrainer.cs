using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Panels;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Ensemble;

/// <summary>Trains each member on the snapshot, makes their record, and combines them as that says.</summary>
internal sealed class EnsembleTrainer : ITrainer
{
    public string Model => EnsembleModel.Id;

    public Trained Train(TrainingTask task)
    {
        var settings = new EnsembleSettings(task);
        task.Settings.Check();

        var attempts = new Attempt[settings.Members.Count];
        task.ForEach(attempts.Length, to: 0.3, work: i =>
            attempts[i] = Try(task, settings.Members[i], settings.Horizon)
        );
        if (
            attempts.FirstOrDefault(attempt => attempt.Fault is BellwetherException { Fault: Fault.WrongCall }) is
            { } wrong
        )
        {
            throw BellwetherException.WrongCall("set", $"{wrong.Plan.Model}: {wrong.Fault!.Message}");
        }

        var members = attempts.Where(attempt => attempt.Made is not null).ToList();
        var record =
            members.Count > 0
                ? new Recorder(task.OnSample(), members.ConvertAll(member => member.Recipe)).Make(settings.Rounds)
                : new([], []);
        var (design, validation) = Combine(task.OnSample(), settings, members, record);
        var files = members.SelectMany(
            member => member.Made!.Version.Files,
            (member, file) => (EnsembleModel.FolderOf(member.Manifest) + file.Key, file.Value)
        );
        return new(
            files.Append((EnsembleDesign.File, Json.Write(design))).ToDictionary(),
            [.. members.SelectMany(member => member.Manifest.Inputs).Prepend(task.Target.Value).Distinct()],
            validation,
            [
                .. attempts
                    .Where(attempt => attempt.IsMissed)
                    .Select(failed => $"Trained without {failed.Plan.Model}. {failed.Fault!.Message}"),
                .. record.Faults,
                .. members.SelectMany(
                    member => member.Manifest.Notes,
                    (member, note) => $"{member.Plan.Model}: {note}"
                ),
            ],
            new EnsembleForecaster(design, ModelCatalog.Of, manifest =>
                members.Single(member => member.Plan.Model == manifest.Model).Made!.InMemory.Forecaster
            )
        );
    }

    private static (EnsembleDesign, Dictionary<string, double> Validation) Combine(
        TrainingTask task,
        EnsembleSettings settings,
        List<Attempt> members,
        Record record
    )
    {
        double[] start = [.. members.Select(member => member.Plan.Start / members.Sum(each => each.Plan.Start))];
        var combiner = new Combiner(new(task.Counts), record, start);
        var isOfCounts = task.Counts.Name == task.Target;
        var design = new EnsembleDesign(
            [
                .. members.Select(
                    (member, i) =>
                        new Member(
                            member.Manifest,
                            Math.Round(start[i], 4),
                            Text.Significant(combiner.Weights[i], 4),
                            combiner.RelativeScoreOf(i)
                        )
                ),
            ],
            combiner.Widths(settings.PriorTail, settings.PriorRounds),
            record.Tasks.Count
        )
        {
            Rounds = combiner.Rounds,
            DailyHorizon = task.Step == Step.Day ? settings.Horizon!.Value : 0,
            Dependence = record.Tasks.Count > 0 && isOfCounts ? combiner.DependenceOf(task.Step) : null,
            Holidays =
                settings.Holidays && isOfCounts ? HolidayFit.To(Panel.Of(task.Snapshot, task.Target, task.Step)) : null,
        };

        var validation = combiner.Validation();
        foreach (var member in design.Members)
        {
            validation[$"weight-{member.Manifest.Model}"] = Math.Round(member.Weight, 4);
        }

        return (design, validation);
    }

    private static Attempt Try(TrainingTask task, MemberPlan plan, int? horizon)
    {
        var recipe = new Recipe(plan.Model, task.Target, task.Step, task.Seed, plan.Settings)
        {
            Purpose = task.Purpose,
            Horizon = horizon,
            Imported = task.Imported,
        };
        try
        {
            return new(plan, recipe, task.MemberCache?.Keep(task.Snapshot, recipe, Train) ?? Train(), null);
        }
        catch (Exception fault) when (task.CanGoOnAfter(fault))
        {
            return new(plan, recipe, null, fault.GetBaseException());
        }

        TrainedVersion Train() => Trainers.Train(task.Snapshot, recipe, null, task.Cancel);
    }

    private sealed record Attempt(MemberPlan Plan, Recipe Recipe, TrainedVersion? Made, Exception? Fault)
    {
        public Manifest Manifest => Made!.Version.Manifest;

        /// <summary>A usual member that has too few data so far is simply not yet a member.</summary>
        public bool IsMissed => Fault is not null && (Plan.IsNamed || Fault is not BellwetherException);
    }
}
