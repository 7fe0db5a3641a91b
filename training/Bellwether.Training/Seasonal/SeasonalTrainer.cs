using Bellwether.Core;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;
using Bellwether.Models.Seasonal;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Seasonal;

/// <summary>Fits one covariance to the locations' shared course, and one to their deviations from it.</summary>
internal sealed class SeasonalTrainer : ITrainer
{
    // They all tell of the same twelve numbers, so more add little.
    private const int MostDeviations = 16;

    public string Model => SeasonalModel.Id;

    public Trained Train(TrainingTask task)
    {
        task.Settings.Check();
        task = task.OnSample();
        var panel = Panel.Of(task.Snapshot, task.Counts.Name, task.Step);
        if (panel.Length < PriorForecaster.FewestValues)
        {
            throw BellwetherException.BadData(
                $"It needs at least {PriorForecaster.FewestValues} {task.Step.Name()}s of {task.Target}."
            );
        }

        var fit = new CovarianceFit(task.Step, panel.HasLastYear);
        var design = new SeasonalDesign(fit.To([panel.Shared.Logs]), fit.To(panel.HasSeveral ? Deviations(panel) : []));
        return new(
            new Dictionary<string, byte[]> { [SeasonalDesign.File] = Json.Write(design) },
            [task.Target],
            new Dictionary<string, double>(),
            [],
            new SeasonalForecaster(design)
        );
    }

    // Each is scaled to the typical roughness, so that the noisiest do not decide the fit.
    private static List<double[]> Deviations(Panel panel)
    {
        var parts = panel.Logs.Parts;
        var spacing = (int)Math.Ceiling(parts.Count / (double)MostDeviations);
        var deviations = parts.Where((_, place) => place % spacing == 0).Select(panel.Shared.DeviationOf).ToList();
        var typical = Sample.Median(deviations.Select(SharedCourse.RoughnessOf));
        return
        [
            .. from deviation in deviations
            let factor = typical / SharedCourse.RoughnessOf(deviation)
            select Array.ConvertAll(deviation, log => factor * log),
        ];
    }
}
