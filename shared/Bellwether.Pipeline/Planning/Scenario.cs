using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Measures;

namespace Bellwether.Pipeline.Planning;

internal enum ScenarioSpan
{
    Forecast,
    Season,
}

/// <summary>What is supposed.</summary>
/// <param name="Over">Null for the season if a vaccine is changed, and otherwise for the short forecast.</param>
internal sealed record Scenario(
    IReadOnlyList<CovariateChange> Changes,
    ScenarioSpan? Over = null,
    Assumed? Assumed = null
)
{
    public const int MostChanges = 20;

    public ScenarioSpan Span() =>
        Over ?? (Changes.Any(change => change?.IsOfVaccine() == true) ? ScenarioSpan.Season : ScenarioSpan.Forecast);

    /// <summary>Whether its changes are for a trained model to apply, and not for the season's paths alone.</summary>
    public bool NeedsModel() =>
        Span() == ScenarioSpan.Forecast
        && !(
            Changes.Count > 0
            && Changes.All(change =>
                change?.IsOfVaccine() == true || (Over is not null && change?.Covariate == Levers.Transmission)
            )
        );

    /// <summary>Its changes with their first days filled in, once each is known to make sense.</summary>
    /// <param name="levers">What can be changed.</param>
    public List<CovariateChange> Checked(IReadOnlyList<string> levers, DateOnly asOf) =>
        Changes.Count is > 0 and <= MostChanges
            ? [.. Changes.Select(change => Checked(change, levers, asOf))]
            : throw Refusal(
                $"A scenario takes 1 to {MostChanges} changes. This model can change: {string.Join(", ", levers)}."
            );

    private static BellwetherException Refusal(string cause) => BellwetherException.WrongCall("changes", cause);

    private static CovariateChange Checked(CovariateChange? change, IReadOnlyList<string> levers, DateOnly asOf)
    {
        if (change?.Covariate is null || !levers.Contains(change.Covariate))
        {
            var hint = levers.SequenceEqual(Levers.OfSeason)
                ? "A model's own covariates can be changed over the short forecast alone."
                : "";
            throw BellwetherException.Unknown(Fault.WrongCall, "covariate", change?.Covariate ?? "", levers, hint);
        }

        var dated = change with { From = change.From ?? (change.IsOfVaccine() ? null : asOf.AddDays(1)) };
        return FaultOf(dated) is { } fault ? throw Refusal(fault)
            : !change.IsOfVaccine() && change.From < asOf
                ? throw BellwetherException.WrongCall(
                    "from",
                    $"A scenario changes the future: it cannot start before the as-of date, {asOf.Iso()}."
                )
            : dated;
    }

    private static string? FaultOf(CovariateChange change) =>
        change switch
        {
            not (
                { Scale: >= 0 and <= 100, Value: null, Shift: null }
                or { Scale: null, Value: > -1e12 and < 1e12, Shift: null }
                or { Scale: null, Value: null, Shift: > -1e12 and < 1e12 }
            ) => $"The change to {change.Covariate} needs either a scale from 0 to 100, "
                + $"such as 0.8 for a fifth less, or a value, or a shift.",
            { Covariate: Levers.Transmission } when change.Apply(1) < 0 =>
                $"Transmission is a factor, 1 when left alone, and cannot be {Text.Readable(change.Apply(1))}. "
                    + $"For a tenth less, write -10%.",
            { Covariate: Levers.Campaign, Shift: not (>= -180 and <= 180) } =>
                "A campaign is moved by up to 180 days, as in campaign=-14d.",
            { Covariate: Levers.Coverage or Levers.Effectiveness, Value: > 0 and <= 1 } =>
                $"{change.Covariate} is in percent, so {Text.Readable(change.Value.Value)} would be next to "
                    + $"none. For a half, write 50.",
            { Group: not null } when !change.IsOfVaccine() =>
                $"Only a vaccine can be changed for one group, and not {change.Covariate}.",
            { From: { } from, To: { } to } when to < from =>
                $"The change to {change.Covariate} ends on {to.Iso()}, before it starts on {from.Iso()}.",
            _ => null,
        };
}
