using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Columns;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Panels;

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
    PooledNetworks networks,
    ForecastTask task,
    string location,
    SeriesScale scale,
    DateOnly newest
)
{
    private readonly IReadOnlyList<string> _leads = networks.Columns.Context.LeadsOf(task.Counts.Name);

    private readonly IReadOnlyList<string> _unproven = networks.Design.Layout?.UnprovenLeads ?? [];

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
        var changes = networks.Changes(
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
        var columns = networks.Columns;
        var isAlone = !Panel.Of(task.Snapshot, task.Counts.Name, task.Calendar.Step).HasSeveral;
        var names = columns.Names.ToList();
        var counterparts = columns
            .IndicesOf(column => column.OwnCounterpart is not null)
            .ToDictionary(i => i, i => names.IndexOf(columns.Columns[i].OwnCounterpart!));
        var unproven = columns.IndicesOf(column =>
            column.Lead is { } lead && _unproven.Contains(_leads.ElementAtOrDefault(lead))
        );

        yield return new(Parts.OwnTrend, In(ColumnGroup.Trend), _ => 0);
        yield return new(Parts.Level, In(ColumnGroup.Level), Usual);
        yield return new(Parts.OtherLocations, In(ColumnGroup.OtherLocations), Usual, counterparts);
        yield return new(leadsKey, [.. In(ColumnGroup.Leads).Except(unproven)], _ => 0);
        if (unproven.Length > 0)
        {
            yield return new(Parts.UnprovenWeather, unproven, _ => 0);
        }

        yield return new(Parts.Season, In(ColumnGroup.Season), Usual);

        float Usual(int input) => networks.Design.Neutral[input];

        int[] In(ColumnGroup group) => columns.IndicesOf(column => GroupOf(column) == group);

        // The mean over all locations of a lone series is the series itself.
        ColumnGroup GroupOf(Column column) =>
            !isAlone || column.Group != ColumnGroup.OtherLocations ? column.Group
            : column.OwnCounterpart is null ? ColumnGroup.Level
            : ColumnGroup.Trend;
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
