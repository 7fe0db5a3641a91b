using Bellwether.Core;
using Bellwether.Core.Numerics;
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
        var panel = SplitPanel.Of(task.Snapshot, task.Counts.Name, task.Step);
        if (panel.View.Length < PriorForecaster.FewestValues)
        {
            throw BellwetherException.BadData(
                $"It needs at least {PriorForecaster.FewestValues} {task.Step.Name()}s of {task.Target}."
            );
        }

        var fit = new CovarianceFit(task.Step, panel.HasLastYear);
        var design = new SeasonalDesign(fit.To([panel.Course]), fit.To(panel.HasSeveral ? Deviations(panel) : []));
        return new(
            new Dictionary<string, byte[]> { [SeasonalDesign.File] = Json.Write(design) },
            [task.Target],
            new Dictionary<string, double>(),
            [],
            new SeasonalForecaster(design)
        );
    }

    // Each is scaled to the typical roughness, so that the noisiest do not decide the fit.
    private static List<double[]> Deviations(SplitPanel panel)
    {
        var parts = panel.View.Panel.Parts;
        var spacing = (int)Math.Ceiling(parts.Count / (double)MostDeviations);
        var deviations = parts.Where((_, place) => place % spacing == 0).Select(panel.DeviationOf).ToList();
        var typical = Sample.Median(deviations.Select(SplitPanel.RoughnessOf));
        return
        [
            .. from deviation in deviations
            let factor = typical / SplitPanel.RoughnessOf(deviation)
            select Array.ConvertAll(deviation, log => factor * log),
        ];
    }
}
