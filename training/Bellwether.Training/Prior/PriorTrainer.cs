using Bellwether.Models.Columns;
using Bellwether.Models.Prior;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Prior;

/// <summary>The network comes trained, so a version of it holds nothing, and follows the program's own.</summary>
internal sealed class PriorTrainer : ITrainer
{
    public string Model => PriorModel.Id;

    public Trained Train(TrainingTask task)
    {
        var days = PriorForecaster.DaysIn(task.Settings);
        task.Settings.Check();
        return new(
            new Dictionary<string, byte[]>(),
            [task.Target],
            new Dictionary<string, double>(),
            [],
            PriorModel.ForecasterFor(task.Step, days)
        )
        {
            Columns = [.. LogColumns.All(task.Step).Select(column => column.Name)],
        };
    }
}
