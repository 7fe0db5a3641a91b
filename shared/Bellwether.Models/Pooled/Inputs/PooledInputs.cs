using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Pooled.Inputs;

/// <summary>What a model's inputs took from its profile and its data when it was trained.</summary>
/// <param name="Target">The signal that it forecasts; the counts, if that is a running total.</param>
/// <param name="Diseases">Those that its rows are told apart by.</param>
/// <param name="Leads">For each signal that it learnt from, the others that are read beside it.</param>
internal sealed record PooledLayout(
    Step Step,
    string Target,
    Season Season,
    IReadOnlyList<Holiday> Holidays,
    IReadOnlyList<string> Diseases,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Leads
)
{
    public const int MostLeads = 2;
    public const int MostDiseases = 3;

    /// <summary>
    /// More weeks from a holiday at which an input is centred: a wave that the holidays broke may resume after them.
    /// </summary>
    public IReadOnlyList<double> FurtherHolidayWeeks { get; init; } = [];

    /// <summary>
    /// Those of the target's leads that are read because they are the weather, though no test showed that they lead.
    /// </summary>
    public IReadOnlyList<string> UnprovenLeads { get; init; } = [];

    /// <summary>Whether its inputs include the course of a location's peers, and by week its filtered trend.</summary>
    public bool HasTrendAndPeers { get; init; }

    public PooledInputs Inputs() => Step == Step.Month ? new MonthlyInputs(this) : new WeeklyInputs(this);
}

/// <summary>The inputs for one signal, location and period, in groups. A value that cannot be had is 0.</summary>
internal abstract class PooledInputs
{
    /// <summary>The inputs of one leading signal. The first is 1 where it has a value.</summary>
    public const int LeadWidth = 7;

    protected PooledInputs(Step step, int own, int others, int leads, int season, int identity)
    {
        Step = step;
        OwnTrend = Next(own);
        OtherLocations = Next(others);
        Leads = Next(leads * LeadWidth);
        Season = Next(season);
        Identity = Next(identity);
    }

    public Step Step { get; }

    public int Count { get; private set; }

    public Range OwnTrend { get; }

    /// <summary>Those of its own inputs that measure recent growth, which are zero for a flat series.</summary>
    public virtual int[] Growth => [2, 3, 4, 5, 6, 7, 8, 9, 10];

    public Range OtherLocations { get; }

    /// <summary>Those of the other locations' inputs that are their mean growth.</summary>
    public virtual int[] SharedGrowth => [.. Enumerable.Range(OtherLocations.Start.Value + 1, 3)];

    /// <summary>For each input of other locations' growth, the location's own over the same periods.</summary>
    public virtual IReadOnlyDictionary<int, int> OwnCounterparts => new Dictionary<int, int>();

    public Range Leads { get; }

    public Range Season { get; }

    /// <summary>What the series is: its population and size, its kind and its disease.</summary>
    public Range Identity { get; }

    public abstract IReadOnlyList<string> LeadsOf(string signal);

    public Range Lead(int index) =>
        new(Leads.Start.Value + index * LeadWidth, Leads.Start.Value + (index + 1) * LeadWidth);

    /// <param name="corrected">Whether the newest periods are read after the reporting correction.</param>
    public float[] Row(Snapshot snapshot, string signal, string location, DateOnly date, bool corrected) =>
        Row(Panel.Of(snapshot, signal, Step, corrected), LeadPanels(snapshot, signal, corrected), location, date);

    public List<Panel> LeadPanels(Snapshot snapshot, string signal, bool corrected) =>
        [.. LeadsOf(signal).Select(lead => Panel.Of(snapshot, lead, Step, corrected))];

    public float[] Row(Panel panel, IReadOnlyList<Panel> leads, string location, DateOnly date)
    {
        var row = new float[Count];
        Fill(panel, leads, location, date, row);
        return row;
    }

    /// <summary>Turns a row into that of the same wave with every z multiplied by a factor.</summary>
    public virtual void Stretch(Span<float> row, float factor)
    {
        Multiply(row[OwnTrend], factor);
        Multiply(row[OtherLocations], factor);
        for (var lead = 0; lead < PooledLayout.MostLeads; lead++)
        {
            Multiply(row[Lead(lead)][1..], factor);
        }

        static void Multiply(Span<float> inputs, float factor) => TensorPrimitives.Multiply(inputs, factor, inputs);
    }

    public static void Put(Span<float> row, params ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            row[i] = (float)values[i].Or(0);
        }
    }

    protected abstract void Fill(
        Panel panel,
        IReadOnlyList<Panel> leads,
        string location,
        DateOnly date,
        Span<float> row
    );

    protected static double Flag(bool condition) => condition ? 1 : 0;

    /// <summary>Writes eight inputs.</summary>
    protected static void WriteIdentity(Panel panel, string location, IReadOnlyList<string> diseases, Span<float> row)
    {
        var (signal, series) = (panel.Signal, panel.Series[location]);
        var people = Math.Log((series.Population ?? Panel.UsualPopulation) / Panel.UsualPopulation);
        var size = signal.IsAdditive ? Math.Log(series.High) : 0;
        Put(
            row,
            people,
            size,
            Flag(signal.IsAdditive),
            Flag(signal.Role == Role.EdShare),
            Flag(signal.Role == Role.ClinicShare)
        );
        Put(row[5..], [.. diseases.Select(disease => Flag(signal.Disease == disease))]);
    }

    private Range Next(int width)
    {
        Count += width;
        return new(Count - width, Count);
    }
}
