using Bellwether.Core.Calendar;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bellwether.Training.Seir;

/// <summary>
/// Training gives every covariate some weight, noise included. One that the user supplies may be named as a driver
/// only if held-out forecasts get worse with it at its average, by a one-sided t-test over the locations.
/// </summary>
internal sealed class CovariateTrial(SeirInputs inputs, IReadOnlyList<HeldOut> heldOut, Step step)
{
    private const double Significance = 0.01;
    private const int MostOrigins = 24;

    public List<Covariate> Judged()
    {
        var errors = new Lazy<Dictionary<int, double>>(() => ErrorsByLocation([]));
        return
        [
            .. inputs.Design.Covariates.Select(covariate =>
                covariate with
                {
                    IsUnproven =
                        covariate.Kind is CovariateKind.External or CovariateKind.Static
                        && !Helps(covariate, errors.Value),
                }
            ),
        ];
    }

    private bool Helps(Covariate covariate, Dictionary<int, double> errors)
    {
        var without = ErrorsByLocation([new(covariate.Name, DateOnly.MinValue, Value: covariate.Scale.Restore(0))]);
        var gains = errors.Select(pair => without[pair.Key] - pair.Value).ToList();
        var t = gains.Mean() / gains.StandardDeviation() * Math.Sqrt(gains.Count);
        return gains.Count > 2 && t > StudentT.InvCDF(0, 1, gains.Count - 1, 1 - Significance);
    }

    // The mean absolute log error of the first output, which is the one that transmission acts on.
    private Dictionary<int, double> ErrorsByLocation(IReadOnlyList<CovariateChange> changes)
    {
        var output = SeirOutput.Of(inputs.Design)[0];
        var cells =
            from part in heldOut
            from spaced in part.Origins.Chunk(part.Origins.Count / MostOrigins + 1)
            let window = inputs.Design.WindowAt(spaced[0], inputs.Design.Horizon)
            let projection = new Projection(inputs, part.Graphs, window, new(inputs, changes))
            from cell in HeldOut.Compare(projection, output, step, part.FirstDay)
            group Math.Abs(Math.Log((cell.Point + 1) / (cell.Truth + 1))) by cell.Location;
        return cells.ToDictionary(location => location.Key, location => location.Average());
    }
}
