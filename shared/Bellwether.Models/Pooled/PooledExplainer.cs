using System.Numerics;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Pooled.Inputs;

namespace Bellwether.Models.Pooled;

/// <param name="Contributions">
/// By group of inputs. They add up to <paramref name="Change"/>, which is the median less the newest value as reported.
/// </param>
internal sealed record PooledHorizon(
    int Horizon,
    DateOnly TargetEndDate,
    double Median,
    double Change,
    IReadOnlyDictionary<string, double> Contributions
);

/// <param name="Signal">What the figures are of: the target, or the counts of a running total.</param>
/// <param name="Corrected">The newest value after the reporting correction.</param>
internal sealed record PooledFigures(
    string Signal,
    DateOnly NewestDatum,
    double Reported,
    double Corrected,
    IReadOnlyList<PooledHorizon> Horizons
) : Figures
{
    /// <summary>The other signals that the model read beside it.</summary>
    public IReadOnlyList<string>? Leads { get; init; }
}

/// <summary>
/// Shares a forecast's change among five groups of inputs by their exact Shapley values: each group's effect on the
/// median, averaged over every order in which the groups could be switched on. A group that is off has its inputs at
/// their training means; the leading signals are absent; the correction is not made. What is left with all five off is
/// the drift of an ordinary series, and counts as the own trend's.
/// </summary>
internal sealed class PooledExplainer(
    PooledBlend blend,
    ForecastTask task,
    string location,
    PooledScale scale,
    DateOnly newest
)
{
    private const int Groups = 5;
    private const int Leads = 2;
    private const int Correction = 4;

    private const string OtherLeads = "leading-signals";

    private readonly Range[] _inputs =
    [
        blend.Inputs.OwnTrend,
        blend.Inputs.OtherLocations,
        blend.Inputs.Leads,
        blend.Inputs.Season,
    ];
    private readonly IReadOnlyList<string> _leads = blend.Inputs.LeadsOf(task.Counts.Name);

    // For a coalition of s others: s!·(4 − s)!/5!.
    private static readonly double[] WeightBySize = [1 / 5.0, 1 / 20.0, 1 / 30.0, 1 / 20.0, 1 / 5.0];

    public Explanation Explain(Start corrected, Start reported, Quantiles last)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);

        // The key for the other view of the same disease is always there, as callers rely on it.
        var (viewKey, viewRole) =
            task.Counts.Role == Role.EdShare ? ("admissions", Role.Admissions) : ("ed-visits", Role.EdShare);
        var leadsKey = _leads.All(lead => task.Snapshot.Catalog[lead].Role == viewRole) ? viewKey : OtherLeads;
        string[] names = ["own-trend", "other-locations", leadsKey, "season", "reporting-correction"];
        List<Start> coalitions =
        [
            .. Enumerable.Range(0, 1 << Groups).Select(on => Without(IsOn(on, Correction) ? corrected : reported, on)),
        ];
        var changes = blend.Changes(
            [.. coalitions.Select(start => start.Row)],
            [.. calendar.Horizons.Select(horizon => calendar.StepsTo(horizon, newest))]
        );
        var now = scale.FromZ(reported.Z);
        var horizons = calendar.Horizons.Select(
            (horizon, i) =>
            {
                double[] medians =
                [
                    .. coalitions.Select(
                        (start, on) => Math.Max(0, scale.FromZ(start.Z + changes[on][i][Quantiles.MedianIndex]))
                    ),
                ];
                var shares = Enumerable
                    .Range(0, Groups)
                    .ToDictionary(
                        group => names[group],
                        group => Tidy(Shapley(medians, group) + (group == 0 ? medians[0] - now : 0))
                    );
                shares.TryAdd(viewKey, 0);
                return new PooledHorizon(
                    horizon,
                    calendar.DateOf(horizon),
                    Tidy(medians[^1]),
                    Tidy(medians[^1] - now),
                    shares
                );
            }
        );
        var figures = new PooledFigures(signal, newest, Tidy(now), Tidy(scale.FromZ(corrected.Z)), [.. horizons])
        {
            Leads = _leads,
        };
        return Explanation.Of(location, [Sentences.Outlook(task, location, last), .. Narrate(figures)], figures);

        static double Tidy(double value) => Math.Round(value, 9) + 0.0;
    }

    private static bool IsOn(int coalition, int group) => (coalition >> group & 1) == 1;

    private static double Shapley(double[] medians, int group) =>
        Enumerable
            .Range(0, medians.Length)
            .Where(others => !IsOn(others, group))
            .Sum(others =>
                WeightBySize[BitOperations.PopCount((uint)others)] * (medians[others | 1 << group] - medians[others])
            );

    private IEnumerable<string> Narrate(PooledFigures figures)
    {
        var period = task.Calendar.Step.Name();
        var last = figures.Horizons[^1];
        var parts = last
            .Contributions.Where(part => Math.Abs(part.Value) > 0.005 * Math.Max(figures.Reported, last.Median))
            .OrderByDescending(part => Math.Abs(part.Value))
            .Select(part => $"{Words(part.Key)} {(part.Value > 0 ? "+" : "-")}{Text.Readable(Math.Abs(part.Value))}")
            .ToList();
        yield return $"That is a {(last.Change >= 0 ? "rise" : "fall")} of "
            + $"{Text.Readable(Math.Abs(last.Change))} a {period} by {last.TargetEndDate.Iso()}"
            + (parts.Count > 0 ? $", made up of: {string.Join("; ", parts)}." : ".");
        if (Math.Abs(figures.Corrected - figures.Reported) > 0.005 * figures.Reported)
        {
            yield return $"Going by past revisions, the newest {period}'s {Text.Readable(figures.Reported)} "
                + $"should settle near {Text.Readable(figures.Corrected)}.";
        }

        string Words(string group) =>
            group switch
            {
                "own-trend" => "its own trend",
                "other-locations" => "the trend in other locations",
                "ed-visits" => "emergency visits",
                OtherLeads => string.Join(" and ", _leads),
                "season" => "the time of year",
                "reporting-correction" => "late reports still to come",
                _ => "hospital admissions",
            };
    }

    private Start Without(Start start, int coalition)
    {
        var row = start.Row.ToArray();
        foreach (var (group, range) in _inputs.Index().Where(pair => !IsOn(coalition, pair.Index)))
        {
            for (var i = range.Start.Value; i < range.End.Value; i++)
            {
                row[i] = group == Leads ? 0 : blend.Design.Neutral[i];
            }
        }

        return start with
        {
            Row = row,
        };
    }
}
