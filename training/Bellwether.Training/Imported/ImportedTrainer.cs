using Bellwether.Core;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Models.Imported;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Imported;

/// <summary>
/// Makes a version of a file that was trained elsewhere: it checks the contract, and scores the median beside no change
/// on the snapshot's last steps.
/// </summary>
internal sealed class ImportedTrainer : ITrainer
{
    private const int OriginsScored = 8;

    public string Model => ImportedModel.Id;

    public Trained Train(TrainingTask task)
    {
        var path = task.Settings.Words(ImportedModel.FileSetting);
        task.Settings.Retired("horizon");
        task.Settings.Check();
        if (task.Model is ImportedRunsModel runs)
        {
            return new(new Dictionary<string, byte[]>(), [task.Target], new Dictionary<string, double>(), [], runs);
        }

        var graph = GraphOf(task, path);
        var forecaster = ImportedModel.ForecasterOf(new(graph, path ?? task.Model!.Name), task.Step);
        var errors = (
            from location in task.Snapshot.Clean(task.Target, task.Step)
            let series = location.Value.Series
            from origin in series.Known.SkipLast(1).TakeLast(OriginsScored)
            from step in forecaster.From(task.Snapshot, task.Target, task.Step, location.Key, origin.Date)?.Index()
                ?? []
            let truth = series.After(origin.Date, step.Index + 1)
            select (Ours: Math.Abs(step.Item.Median - truth), Flat: Math.Abs(origin.Value - truth))
        ).ToList();
        return new(
            new Dictionary<string, byte[]> { [ImportedModel.File] = graph },
            [task.Target],
            Trained.Scores(
                Sample.Mean([.. errors.Select(error => error.Ours)]),
                Sample.Mean([.. errors.Select(error => error.Flat)])
            ),
            [
                "This model was trained elsewhere. What data it has seen is not known, "
                    + "so its scores on past dates may be too good.",
            ],
            forecaster
        )
        {
            Columns = forecaster.Columns,
        };
    }

    private static byte[] GraphOf(TrainingTask task, string? path)
    {
        if (path is not null)
        {
            return File.Exists(path)
                ? File.ReadAllBytes(path)
                : throw BellwetherException.BadData($"{path}: there is no such file.");
        }

        var name = task.Model!.Name;
        return task.ImportedAs(name)?.Files[ImportedModel.File]
            ?? throw BellwetherException.WrongCall(
                "model",
                $"No version of {name} for {task.Target} by {task.Step.Name()} is in service. "
                    + "Use `bellwether models import` with --promote."
            );
    }
}
