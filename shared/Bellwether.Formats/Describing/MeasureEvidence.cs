using System.Text.RegularExpressions;
using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Formats.Describing;

/// <summary>Sees that values which their heading would pass as new events are none, and must not be added up.</summary>
internal static partial class MeasureEvidence
{
    private const int FewestBends = 20;
    private const double LeastCount = 15;

    // New counts bend by at least what chance gives them. Patients who stay a week bend by a tenth of that.
    private const double MostRoughness = 0.4;

    [GeneratedRegex(
        @"\b(rate|per-?100\w*|100k|percent\w*|pct|proportion|share|tasa|taxa|taux|tasso|inzidenz|mean|average|rolling|prevalence)\b|rate$"
    )]
    private static partial Regex SaysRate { get; }

    [GeneratedRegex(@"occup|in-?hospital|hospital-?cases|in-?patient|\bbeds?\b|current|active|census|beleg")]
    private static partial Regex SaysCensus { get; }

    [GeneratedRegex(@"hosp|patient|pacient|spital|kranken|ziekenhuis")]
    private static partial Regex SaysHospital { get; }

    /// <summary>What it is instead, and why; null if nothing speaks against new events.</summary>
    /// <param name="description">What other cells of its rows say that it is.</param>
    /// <param name="hardlyFalls">Then it is smooth because it is a running total, or an outbreak.</param>
    public static (Signal Signal, string Reason)? Against(
        Signal counts,
        string description,
        IReadOnlyList<Series> places,
        bool hardlyFalls
    )
    {
        var values = places
            .SelectMany(series => series.Known.Take(200))
            .Select(point => point.Value)
            .Where(value => value != 0)
            .Take(20_000)
            .ToList();
        var hasDecimals = 2 * values.Count(value => !double.IsInteger(value)) > values.Count;
        var isUnnamed = counts.Role == Role.Other || counts.Name.Contains("inciden");
        var isDaily = places is [{ Step: Step.Day }, ..];
        if (SaysRate.IsMatch(description) && (hasDecimals || isUnnamed) && !hardlyFalls)
        {
            var described = SignalGuesser.Describe($"{description}-rate", places, said: null);
            return (
                As(described.Measure) with
                {
                    Unit = described.Unit,
                    Ceiling = described.Ceiling,
                    Disease = counts.Disease ?? described.Disease,
                },
                $"its rows say '{description}'"
            );
        }

        if (
            hasDecimals
            && !hardlyFalls
            && (isUnnamed || SaysRate.IsMatch(counts.Name) || (isDaily && counts.Name.Contains("rolling")))
        )
        {
            return (As(Measure.Rate), "its values have decimals");
        }

        if (!isDaily || hardlyFalls || SignalNaming.SaysNew(counts.Name) || counts.Name.Contains("admi"))
        {
            return null;
        }

        var census = As(Measure.Census) with
        {
            Role = SaysHospital.IsMatch($"{counts.Name} {description}") ? Role.Hospitalized : Role.Other,
        };
        if (
            SaysCensus.IsMatch(description)
            || (
                SignalWords.RoleIn(description) is Role.Hospitalized or Role.InIcu && !SignalNaming.SaysNew(description)
            )
        )
        {
            return (census, $"its rows say '{description}'");
        }

        // A curve with no noise at all was drawn by a formula, and says nothing either way.
        var (roughness, bendVariance) = RoughnessOf(places);
        var mayBeCensus =
            census.Role == Role.Hospitalized || SaysCensus.IsMatch(counts.Name) || (isUnnamed && bendVariance > 2);
        return mayBeCensus && roughness < MostRoughness ? (census, "it is too smooth to be new events") : null;

        Signal As(Measure measure) => counts with { Measure = measure, OtherForm = null };
    }

    // The mean square of x(t−1) − 2·x(t) + x(t+1), which for Poisson counts is 6·x; and that as a share of 6·x.
    private static (double Share, double MeanSquare) RoughnessOf(IReadOnlyList<Series> places)
    {
        var (squares, chance, bends) = (0.0, 0.0, 0);
        foreach (var series in places)
        {
            for (var day = 1; day + 1 < series.Count; day++)
            {
                var bend = series.Values[day - 1] - 2 * series.Values[day] + series.Values[day + 1];
                if (series.Values[day] >= LeastCount && double.IsFinite(bend))
                {
                    (squares, chance, bends) = (squares + bend * bend, chance + 6 * series.Values[day], bends + 1);
                }
            }
        }

        return bends < FewestBends ? (double.NaN, double.NaN) : (squares / chance, squares / bends);
    }
}
