using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;

namespace Bellwether.Models.Seir;

/// <summary>What one covariate adds to one rate's encoder on the origin.</summary>
/// <param name="Weights">
/// For each lag, the change in the rate's logit for one standard deviation of the covariate.
/// </param>
/// <param name="ByLag">For each lag, the weight times the covariate's distance from its mean.</param>
internal sealed record Contribution(
    Rate Rate,
    string Covariate,
    CovariateKind Kind,
    IReadOnlyList<int> Lags,
    double[] Weights,
    double[] ByLag,
    double Total
);

/// <summary>
/// Daily paths from <paramref name="FirstDate"/> on. They follow the data up to <paramref name="Origin"/>, and are
/// forecast after it.
/// </summary>
/// <param name="ReproductionNumber">The paper's R_e, which takes everyone as susceptible.</param>
/// <param name="ReproductionWithImmunity">R_e · S/N. Infections grow while this is above 1.</param>
internal sealed record SeirFigures(
    DateOnly FirstDate,
    DateOnly Origin,
    IReadOnlyDictionary<string, double[]> Compartments,
    IReadOnlyDictionary<string, double[]> Rates,
    double[] ReproductionNumber,
    double[] ReproductionWithImmunity,
    IReadOnlyList<Contribution> Contributions
) : Figures;

internal sealed class SeirExplainer(Projection projection, IReadOnlyList<double> weights)
{
    private const int DriversNamed = 3;
    private const double LeastEffect = 0.01;

    private readonly Term[] _terms = projection.Inputs.Design.Terms();

    public Explanation Explain(ForecastTask task, int location, Quantiles last)
    {
        var (inputs, window) = (projection.Inputs, projection.Window);
        var population = inputs.Population(location / Grid.Width);
        var figures = new SeirFigures(
            inputs.DateOf(window.Start),
            inputs.DateOf(window.Origin),
            Enum.GetValues<Slot>()
                .Take(Compartments.Count)
                .ToDictionary(Text.Name, slot => PathOf((path, day) => path[slot, day])),
            Enum.GetValues<Rate>().ToDictionary(Text.Name, rate => PathOf((path, day) => path[rate, day])),
            PathOf((path, day) => path.Reproduction(day)),
            PathOf((path, day) => path.Reproduction(day) * path[Slot.Susceptible, day] / population),
            Contributions(location)
        );
        var code = inputs.Locations[location];
        return Explanation.Of(code, [Sentences.Outlook(task, code, last), .. Narrate(figures, window.Forced)], figures);

        double[] PathOf(Func<Trajectory, int, Lanes> quantity) =>
            Enumerable
                .Range(window.Start, window.Days)
                .Select(day => projection.Read(location, day, quantity))
                .Rounded();
    }

    private static string Words(Contribution contribution) =>
        contribution.Kind switch
        {
            CovariateKind.External => $"the recent level of {contribution.Covariate}",
            CovariateKind.Own => $"the epidemic's own {contribution.Covariate}",
            CovariateKind.Calendar => $"the time of year ({contribution.Covariate})",
            _ => contribution.Covariate,
        };

    private List<Contribution> Contributions(int location) =>
        [
            .. from term in _terms.Index()
            group term by (term.Item.Rate, term.Item.Covariate) into lags
            let covariate = projection.Inputs.Design.Covariates[lags.Key.Covariate]
            let byLag = lags.Select(lag =>
                    weights[lag.Index]
                    * projection.Covariate(location, lags.Key.Covariate, lag.Item.Lag, projection.Window.Origin)
                )
                .Rounded()
            select new Contribution(
                lags.Key.Rate,
                covariate.Name,
                covariate.Kind,
                covariate.Lags,
                lags.Select(lag => weights[lag.Index]).Rounded(),
                byLag,
                Text.Significant(byLag.Sum(), 6)
            ),
        ];

    private IEnumerable<string> Narrate(SeirFigures figures, int origin)
    {
        // Means over a week, since reporting gives the daily rates a weekday pattern.
        var (now, coming) = (
            figures.ReproductionNumber[(origin - 6)..(origin + 1)].Average(),
            figures.ReproductionWithImmunity.Skip(origin).Take(7).Average()
        );
        var course =
            coming > 1.03 ? "grow"
            : coming < 0.97 ? "shrink"
            : "hold about level";
        yield return $"R_e averaged {Text.Readable(now)} in the week to {figures.Origin.Iso()}. "
            + "Allowing for immunity, each infection leads to "
            + $"{Text.Readable(coming)} more in the week after, so infections {course}.";

        var (hidden, known) = (
            figures.Compartments[Slot.InfectedUndocumented.Name()][origin],
            figures.Compartments[Slot.InfectedDocumented.Name()][origin]
        );
        yield return $"The model has {Text.Readable(hidden + known)} people infected on that day, "
            + $"{Text.Readable(hidden)} of them undocumented. "
            + "Nobody observes these: they follow from the reports and the bounds on the rates.";

        var plain = projection.Inputs.Design.Bounds[(int)Rate.TransmissionUndocumented].Upper == 0;
        var rate = plain ? Rate.TransmissionDocumented : Rate.TransmissionUndocumented;
        var effects = figures
            .Contributions.Where(contribution => contribution.Rate == rate)
            .Select(contribution =>
                (Covariate: Words(contribution), Effect: EffectOf(contribution, figures.Rates[rate.Name()][origin]))
            )
            .Where(driver => Math.Abs(driver.Effect) >= LeastEffect)
            .OrderByDescending(driver => Math.Abs(driver.Effect))
            .Take(DriversNamed)
            .Select(driver =>
                $"{driver.Covariate} {(driver.Effect > 0 ? "raises" : "lowers")} it by "
                + $"{Text.Percent(Math.Abs(driver.Effect))}"
            )
            .ToList();
        yield return effects.Count == 0
            ? "No covariate moves transmission by as much as 1%."
            : $"Against transmission with each covariate at its average, {string.Join(", ", effects)}. "
                + "These are associations, not proven causes.";
    }

    // The rate as it is, over the rate with this contribution taken out of its logit, less 1.
    private double EffectOf(Contribution contribution, double rate)
    {
        var (lower, _, upper) = projection.Inputs.Design.Bounds[(int)contribution.Rate];
        var odds = (rate - lower) / (upper - rate) * Math.Exp(-contribution.Total);
        return rate / (lower + (upper - lower) * odds / (1 + odds)) - 1;
    }
}
