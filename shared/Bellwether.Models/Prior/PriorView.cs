using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models.Prior.Inputs;

namespace Bellwether.Models.Prior;

/// <summary>One signal of a snapshot as the network reads it, with the other signal that best leads it.</summary>
internal sealed class PriorView
{
    private const int MostCandidates = 12;
    private const double LeastStrength = 0.25;

    private readonly Dictionary<string, int> _places;

    private PriorView(Snapshot snapshot, string signal, Step step, bool corrected, int memory)
    {
        Layout = PriorLayout.Of(step);
        var values = ValuesOf(snapshot, signal, step, corrected)
            .Where(pair => pair.Value.Newest is not null)
            .ToDictionary();
        Locations = [.. values.Keys];
        _places = Locations.Index().ToDictionary(place => place.Item, place => place.Index);
        var newest = values.Values.Max(series => series.Newest) ?? snapshot.AsOf;
        var oldest = values.Values.Min(series => (DateOnly?)series.Start) ?? newest;
        Length = Math.Min(memory, step.Between(oldest, newest) + 1);
        Start = step.Add(newest, 1 - Length);
        Panel = PanelOf(snapshot, signal, values);

        var candidates = snapshot
            .Catalog.WithoutTotals.Where(other =>
                other.Name != signal && MayLead(other) && snapshot.StepsOf(other.Name).Contains(step)
            )
            .OrderBy(other => other.Disease != snapshot.Catalog[signal].Disease)
            .Take(MostCandidates)
            .Select(other =>
                (
                    other.Name,
                    Link: new LeadLink(
                        Panel,
                        PanelOf(snapshot, other.Name, ValuesOf(snapshot, other.Name, step, corrected))
                    )
                )
            )
            .Where(other =>
                other.Link.StrengthAt(Length - 1) > LeastStrength
                && !other.Link.IsCopyAt(Length - 1)
                && Enumerable.Range(0, Locations.Count).Any(place => other.Link.Has(place, Length - 1))
            );
        (LeadName, Lead) = candidates.OrderByDescending(other => other.Link.StrengthAt(Length - 1)).FirstOrDefault();
    }

    public PriorLayout Layout { get; }

    public IReadOnlyList<string> Locations { get; }

    /// <summary>The date of index 0.</summary>
    public DateOnly Start { get; }

    public int Length { get; }

    public PriorPanel Panel { get; }

    public string? LeadName { get; }

    public LeadLink? Lead { get; }

    /// <param name="corrected">Whether the newest periods are raised by the reporting correction.</param>
    public static PriorView Of(Snapshot snapshot, string signal, Step step, bool corrected = true) =>
        snapshot.Remember((nameof(PriorView), signal, step, corrected), () =>
            new PriorView(snapshot, signal, step, corrected, PriorLayout.Of(step).Memory)
        );

    /// <summary>The same with twice the past, to learn from.</summary>
    public static PriorView ForTraining(Snapshot snapshot, string signal, Step step) =>
        snapshot.Remember((nameof(ForTraining), signal, step), () =>
            new PriorView(snapshot, signal, step, corrected: true, 2 * PriorLayout.Of(step).Memory)
        );

    public LogSeries? SeriesOf(string location) =>
        _places.TryGetValue(location, out var place) ? Panel.Series[place] : null;

    public int IndexOf(DateOnly date) => Layout.Step.Between(Start, date);

    /// <summary>
    /// The inputs at an index. With <paramref name="isLate"/>, other locations' later values are among them.
    /// </summary>
    public float[] Row(string location, int index, bool isLate = false)
    {
        var row = new float[PriorInputs.Count];
        PriorInputs.Write(row, Panel, Lead, _places[location], index, ahead: isLate ? Length - 1 - index : 0);
        return row;
    }

    // The network knows how signals of a disease follow each other, wastewater among them, and nothing of weather or
    // policy.
    private static bool MayLead(Signal signal) => signal.IsOutcome || signal.Topic == Signal.Wastewater;

    private static IReadOnlyDictionary<string, Series> ValuesOf(
        Snapshot snapshot,
        string signal,
        Step step,
        bool corrected
    ) => snapshot.Comparable(signal, step, corrected && step != Step.Day);

    private PriorPanel PanelOf(Snapshot snapshot, string signal, IReadOnlyDictionary<string, Series> values)
    {
        var isCount = snapshot.Catalog[signal].IsAdditive;
        var dates = Enumerable.Range(0, Length).Select(index => Layout.Step.Add(Start, index)).ToList();
        var totals = snapshot.Places.TotalsAmong(Locations);
        var series = Locations
            .Select(location =>
                values.TryGetValue(location, out var known)
                    ? LogSeries.Of(Layout, [.. dates.Select(date => known[date])], isCount, Length)
                    : null
            )
            .Select(each => each?.First >= 0 ? each : null)
            .ToList();
        return new(series, [.. series.Where((_, place) => !totals.Contains(Locations[place])).OfType<LogSeries>()]);
    }
}
