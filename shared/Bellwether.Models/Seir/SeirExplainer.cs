using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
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
)
{
    /// <summary>True where forecasts of held-out days were no better with it.</summary>
    public bool? IsUnproven { get; init; }
}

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
) : Figures
{
    /// <summary>R_e with immunity in the week after the origin, and its 90% interval.</summary>
    public Estimate? Reproduction { get; init; }

    /// <summary>The mean generation interval that the rates imply.</summary>
    public double? GenerationDays { get; init; }

    /// <summary>
    /// The compartments that follow from assumed rates, with no report to check them. They are no estimates.
    /// </summary>
    public IReadOnlyList<string>? Assumed { get; init; }
}

internal sealed class SeirExplainer(Projection projection, IReadOnlyList<double> weights)
{
    private const int DriversNamed = 3;
    private const double LeastEffect = 0.01;

    private readonly Term[] _terms = projection.Inputs.Design.Terms();

    /// <param name="growth">The daily growth that the forecast gives over the coming fortnight.</param>
    public Explanation Explain(ForecastTask task, int location, Quantiles last, Estimate growth)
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
        var link = Reproduction.On(projection, location, window.Origin);
        figures = figures with
        {
            Reproduction = link.Around(figures.ReproductionWithImmunity.Skip(window.Forced).Take(7).Average(), growth),
            GenerationDays = Text.Significant(link.GenerationDays, 3),
            Assumed = [.. Assumed(inputs.Design).Select(Text.Name)],
        };
        var code = inputs.Locations[location];
        return Explanation.Of(code, [Sentences.Outlook(task, code, last), .. Narrate(figures, window.Forced)], figures);

        double[] PathOf(Func<Trajectory, int, Lanes> quantity) =>
            Enumerable
                .Range(window.Start, window.Days)
                .Select(day => projection.Read(location, day, quantity))
                .Rounded();
    }

    private static IEnumerable<Slot> Assumed(SeirDesign design)
    {
        (Slot Slot, Channel Report)[] severe =
        [
            (Slot.InWard, design.Fitted.Contains(Channel.Admissions) ? Channel.Admissions : Channel.Hospitalized),
            (Slot.InIcu, Channel.InIcu),
            (Slot.OnVentilator, Channel.Ventilated),
            (Slot.Dead, Channel.Deaths),
        ];
        return severe.Where(each => !design.Fitted.Contains(each.Report)).Select(each => each.Slot);
    }

    private static string Words(Contribution contribution) =>
        contribution.Kind switch
        {
            CovariateKind.External => $"the recent level of {contribution.Covariate}",
            CovariateKind.Own => $"the epidemic's own {InWords(contribution.Covariate)}",
            CovariateKind.Calendar => $"the time of year ({contribution.Covariate})",
            _ => contribution.Covariate,
        };

    // case-growth-2-weeks is "case growth over 2 weeks".
    private static string InWords(string name) =>
        name.Split('-') is [.. var what, [>= '1' and <= '9'] count, var weeks]
            ? $"{string.Join(' ', what)} over {count} {weeks}"
            : name.Replace('-', ' ');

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
            )
            {
                IsUnproven = covariate.IsUnproven ? true : null,
            },
        ];

    private IEnumerable<string> Narrate(SeirFigures figures, int origin)
    {
        var (lower, median, upper) = figures.Reproduction!;
        var course =
            lower > 1 ? "so by this model infections are growing"
            : upper < 1 ? "so by this model infections are shrinking"
            : "so it cannot tell whether infections are growing or shrinking";
        yield return $"Allowing for immunity, R_e in the week after {figures.Origin.Iso()} is {Text.Readable(median)} "
            + $"(90% interval {Text.Readable(lower)} to {Text.Readable(upper)}), {course}. "
            + $"That rests on a generation interval of {Language.English.Days(figures.GenerationDays!.Value)}.";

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
            .Contributions.Where(contribution => contribution.Rate == rate && contribution.IsUnproven is null)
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
            ? "No covariate was shown to move transmission by as much as 1%."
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
