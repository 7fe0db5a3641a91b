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
        var path = task.Settings.Words("file");
        task.Settings.Check();
        var graph = File.Exists(path)
            ? File.ReadAllBytes(path)
            : throw BellwetherException.BadData(
                $"{path ?? "--set file"}: there is no such file. Use `bellwether models import`."
            );
        var forecaster = new ImportedForecaster(new(graph, path));
        var errors = (
            from series in task.Snapshot.Clean(task.Target, task.Step).Values.Select(cleaned => cleaned.Series)
            from origin in series.Known.SkipLast(1).TakeLast(OriginsScored)
            from step in forecaster.From(series, origin.Date)?.Index() ?? []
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
        );
    }
}
