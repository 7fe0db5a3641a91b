using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Pooled.Inputs;

namespace Bellwether.Models.Pooled;

/// <param name="Signal">What the figures are of: the target, or the counts of a running total.</param>
/// <param name="Corrected">The newest value after the reporting correction.</param>
internal sealed record PooledFigures(
    string Signal,
    DateOnly NewestDatum,
    double Reported,
    double Corrected,
    IReadOnlyList<HorizonParts> Horizons
) : Figures
{
    /// <summary>The other signals that the model read beside it.</summary>
    public IReadOnlyList<string>? Leads { get; init; }
}

/// <summary>
/// Shares a forecast's change among groups of inputs by their exact Shapley values. A group that is off has its inputs
/// at their training means, but the trend is flat, the leading signals are absent, and the correction is not made. What
/// is left with all off is the drift of an ordinary series.
/// </summary>
/// <remarks>
/// With other locations off, they grow as this one does, as they do for a lone series. Held flat, they would make any
/// rise look like this place's own blip, which the model expects to be undone.
/// </remarks>
internal sealed class PooledExplainer(
    PooledBlend blend,
    ForecastTask task,
    string location,
    PooledScale scale,
    DateOnly newest
)
{
    private readonly IReadOnlyList<string> _leads = blend.Inputs.LeadsOf(task.Counts.Name);

    private readonly IReadOnlyList<string> _unproven = blend.Design.Layout?.UnprovenLeads ?? [];

    public Explanation Explain(Start corrected, Start reported, Quantiles last)
    {
        var (calendar, signal) = (task.Calendar, task.Counts.Name);

        // The key for the other view of the same disease is always there, as callers rely on it.
        var (viewKey, viewRole) =
            task.Counts.Role == Role.EdShare ? (Parts.Admissions, Role.Admissions) : (Parts.EdVisits, Role.EdShare);
        var leadsKey = _leads.All(lead => task.Snapshot.Catalog[lead].Role == viewRole) ? viewKey : Parts.Leads;

        // A group that is the same on and off has no share, and leaving it out halves the work.
        var all = Groups(leadsKey).ToList();
        var groups = all.FindAll(group =>
            group.Inputs.Any(input =>
                corrected.Row[input] != group.Off(input) || reported.Row[input] != group.Off(input)
            )
        );
        var isCorrected = !corrected.Row.SequenceEqual(reported.Row) || corrected.Z != reported.Z;
        List<Start> coalitions =
        [
            .. Enumerable
                .Range(0, 1 << (groups.Count + (isCorrected ? 1 : 0)))
                .Select(on => Without(Shapley.IsIn(on, groups.Count) ? corrected : reported, groups, on)),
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
                (string, double)[] parts =
                [
                    .. all.Select(group =>
                        (group.Name, groups.IndexOf(group) is var index and >= 0 ? Shapley.Value(medians, index) : 0)
                    ),
                    (Parts.Correction, isCorrected ? Shapley.Value(medians, groups.Count) : 0),
                    (Parts.Drift, medians[0] - now),
                    (viewKey, 0),
                ];
                return HorizonParts.Of(
                    horizon,
                    calendar.DateOf(horizon),
                    medians[^1],
                    now,
                    parts.DistinctBy(part => part.Item1)
                );
            }
        );
        var figures = new PooledFigures(
            signal,
            newest,
            Math.Round(now, 9) + 0.0,
            Math.Round(scale.FromZ(corrected.Z), 9) + 0.0,
            [.. horizons]
        )
        {
            Leads = _leads,
        };
        var reasons = Parts.Narrate(
            task,
            figures.Horizons[^1],
            figures.Reported,
            figures.Corrected,
            string.Join(" and ", _leads.Except(_unproven))
        );
        return Explanation.Of(location, [Sentences.Outlook(task, location, last), .. reasons], figures);
    }

    private static Start Without(Start start, List<Group> groups, int coalition)
    {
        var row = start.Row.ToArray();
        foreach (var group in groups.Where((_, index) => !Shapley.IsIn(coalition, index)))
        {
            foreach (var input in group.Inputs)
            {
                row[input] = group.StandIns?.TryGetValue(input, out var other) is true ? row[other] : group.Off(input);
            }
        }

        return start with
        {
            Row = row,
        };
    }

    private IEnumerable<Group> Groups(string leadsKey)
    {
        var inputs = blend.Inputs;
        var (own, growth, others) = (Indices(inputs.OwnTrend), inputs.Growth, Indices(inputs.OtherLocations));

        // The mean over all locations of a lone series is the series itself.
        if (!Panel.Of(task.Snapshot, task.Counts.Name, inputs.Step, blend.Design.Corrected).HasSeveral)
        {
            (own, growth, others) = ([.. own, .. others], [.. growth, .. inputs.SharedGrowth], []);
        }

        yield return new(Parts.OwnTrend, growth, _ => 0);
        yield return new(Parts.Level, [.. own.Except(growth)], Usual);
        yield return new(Parts.OtherLocations, others, Usual, inputs.OwnCounterparts);
        int[] unproven =
        [
            .. _leads
                .Index()
                .Where(lead => _unproven.Contains(lead.Item))
                .SelectMany(lead => Indices(inputs.Lead(lead.Index))),
        ];
        yield return new(leadsKey, [.. Indices(inputs.Leads).Except(unproven)], _ => 0);
        if (unproven.Length > 0)
        {
            yield return new(Parts.UnprovenWeather, unproven, _ => 0);
        }

        yield return new(Parts.Season, Indices(inputs.Season), Usual);

        float Usual(int input) => blend.Design.Neutral[input];

        static int[] Indices(Range range) =>
            [.. Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value)];
    }

    /// <param name="Off">Gives an input's value when the group is left out.</param>
    /// <param name="StandIns">The inputs that instead copy one of an earlier group, whether that is on or off.</param>
    private sealed record Group(
        string Name,
        int[] Inputs,
        Func<int, float> Off,
        IReadOnlyDictionary<int, int>? StandIns = null
    );
}
