using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>The penalty on an encoder's weight w is weight-penalty · Firmness · (w − Centre)².</summary>
internal sealed record WeightPrior(double Centre, double Firmness)
{
    private static readonly WeightPrior Usual = new(Centre: 0, Firmness: 1);

    // Growth that all locations share goes on for a while. A season or two cannot show that, since the calendar
    // explains the same weeks as well. So it is assumed, and the data must work to move it.
    private static readonly WeightPrior Momentum = new(Centre: 0.05, Firmness: 8);

    // The height at which past waves turned says little about the next one's.
    private static readonly WeightPrior Height = new(Centre: 0, Firmness: 2.5);

    public static WeightPrior For(Covariate covariate) =>
        (covariate.Kind, covariate.Name) switch
        {
            (CovariateKind.Own, OwnCovariates.PooledLastWeek or OwnCovariates.PooledThreeWeeks) => Momentum,
            (CovariateKind.Own, OwnCovariates.PooledAtLevel) => Momentum with { Centre = 0 },
            (CovariateKind.Own, OwnCovariates.Level) => Height,
            _ => Usual,
        };
}
