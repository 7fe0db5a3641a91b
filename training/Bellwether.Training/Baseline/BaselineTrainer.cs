using Bellwether.Models.Baseline;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Baseline;

/// <summary>The baseline learns nothing, so a version of it only records its settings and seed.</summary>
internal sealed class BaselineTrainer : ITrainer
{
    public string Model => BaselineModel.Id;

    public Trained Train(TrainingTask task)
    {
        var forecaster = new BaselineForecaster(task.Settings, task.Seed);
        task.Settings.Check();
        return new(new Dictionary<string, byte[]>(), [task.Target], new Dictionary<string, double>(), [], forecaster);
    }
}
