using Bellwether.Core.Numerics;

namespace Bellwether.Models.Pooled.Inputs;

/// <summary>By week, a forecast rests most on the shape of the wave that is under way.</summary>
internal sealed class WeeklyInputs(PooledLayout layout)
    : PooledInputs(
        layout.Step,
        own: layout.HasTrendAndPeers ? 19 : 16,
        others: layout.HasTrendAndPeers ? 8 : 5,
        PooledLayout.MostLeads,
        season: 16,
        identity: 9
    )
{
    private const int Memory = 26;
    private const int RootOfBurden = 14;

    /// <summary>The weeks from a holiday at which each of its inputs is centred.</summary>
    public static IReadOnlyList<double> HolidayWeeks { get; } = [-5, -3, -1, 0.5, 2];

    public override int[] Growth => layout.HasTrendAndPeers ? [.. base.Growth, 16, 17, 18] : base.Growth;

    public override IReadOnlyDictionary<int, int> OwnCounterparts
    {
        get
        {
            // The changes over one, two and four weeks.
            int[] own = [2, 3, 5];
            var ofPeers = Enumerable.Range(OtherLocations.End.Value - own.Length, layout.HasTrendAndPeers ? 3 : 0);
            return SharedGrowth.Zip(own).Concat(ofPeers.Zip(own)).ToDictionary();
        }
    }

    public override IReadOnlyList<string> LeadsOf(string signal) => layout.Leads.GetValueOrDefault(signal, []);

    public override void Stretch(Span<float> row, float factor)
    {
        base.Stretch(row, factor);

        // It grows as z².
        row[RootOfBurden] *= factor;
    }

    /// <summary>
    /// Writes the groups that follow the epidemic: its own trend, other locations' and the leading signals'.
    /// </summary>
    public static void WriteCourse(
        PooledInputs inputs,
        Panel panel,
        IReadOnlyList<Panel> leads,
        string location,
        DateOnly week,
        Span<float> row
    )
    {
        var series = panel.Series[location];

        // Newest first. Before the series begins, or across a long gap, the nearest later value stands in.
        Span<double> z = stackalloc double[Memory];
        for (var back = 0; back < Memory; back++)
        {
            z[back] = series.Z.After(week, -back).Or(back > 0 ? z[back - 1] : 0);
        }

        WriteOwn(series, z, row[inputs.OwnTrend]);
        var everywhere = panel.MeansOf(LevelAndChanges, week);
        Put(row[inputs.OtherLocations], [.. everywhere, z[0] - series.Mean - everywhere[0]]);
        foreach (var (index, lead) in leads.Index())
        {
            WriteLead(lead, location, week, z, row[inputs.Lead(index)]);
        }
    }

    protected override void Fill(
        Panel panel,
        IReadOnlyList<Panel> leads,
        string location,
        DateOnly date,
        Span<float> row
    )
    {
        WriteCourse(this, panel, leads, location, date, row);
        if (layout.HasTrendAndPeers)
        {
            WriteTrend(panel.Series[location], date, row[OwnTrend][^3..]);
            WritePeers(panel.Peers, panel.Series[location], date, row[OtherLocations][^3..]);
        }

        var phase = layout.Season.PhaseOf(date);
        var angle = Math.Tau * phase;
        Put(row[Season], phase, Math.Sin(angle), Math.Cos(angle), Math.Sin(2 * angle), Math.Cos(2 * angle));
        var centres = HolidayWeeks.Concat(layout.FurtherHolidayWeeks);
        Put(row[Season][5..], [.. centres.Select(weeks => layout.Holidays.Sum(holiday => holiday.Bump(date, weeks)))]);

        // Where no profile names the holidays, the same weeks of earlier years show them.
        if (layout.Holidays.Count == 0)
        {
            Put(row[Season][10..], [.. panel.MeansOf(UsualChanges, date), panel.Series[location].UsualChange(4, date)]);
        }

        WriteIdentity(panel, location, layout.Diseases, row[Identity]);
        row[Identity][^1] = (float)Flag(panel.Signal.Name == layout.Target);
    }

    private static double[] LevelAndChanges(ScaledSeries series, DateOnly week) =>
        [
            series.Z[week] - series.Mean,
            series.ChangeOver(1, week),
            series.ChangeOver(2, week),
            series.ChangeOver(4, week),
        ];

    private static double[] UsualChanges(ScaledSeries series, DateOnly week) =>
        [
            series.UsualChange(-1, week),
            series.UsualChange(1, week),
            series.UsualChange(2, week),
            series.UsualChange(3, week),
            series.UsualChange(5, week),
        ];

    private static void WriteTrend(ScaledSeries series, DateOnly week, Span<float> row)
    {
        var (level, slope) = (series.Trend.Level, series.Trend.Slope);
        Put(row, level[week] - series.Z[week], slope[week], slope[week] - slope.After(week, -2));
    }

    private static void WritePeers(Peers peers, ScaledSeries series, DateOnly week, Span<float> row) =>
        Put(
            row,
            peers.MeanAround(series, peer => peer.ChangeOver(1, week)),
            peers.MeanAround(series, peer => peer.ChangeOver(2, week)),
            peers.MeanAround(series, peer => peer.ChangeOver(4, week))
        );

    private static void WriteLead(Panel lead, string location, DateOnly week, ReadOnlySpan<double> z, Span<float> row)
    {
        if (lead.Series.GetValueOrDefault(location) is not { } other || double.IsNaN(other.Z[week]))
        {
            return;
        }

        Span<double> gaps = stackalloc double[6];
        for (var back = 0; back < gaps.Length; back++)
        {
            gaps[back] = other.Z.After(week, -back) - z[back];
        }

        var everywhere = lead.MeansOf(LevelAndChanges, week);
        Put(row, 1, other.ChangeOver(1, week), other.ChangeOver(2, week), other.ChangeOver(4, week));
        Put(row[4..], gaps[0] - Sample.Mean(gaps), everywhere[1], everywhere[2]);
    }

    private static void WriteOwn(ScaledSeries series, ReadOnlySpan<double> z, Span<float> row)
    {
        double highest = z[0],
            lowest = z[0],
            roughness = 0,
            burden = 0;
        for (var back = 0; back < 16; back++)
        {
            (highest, lowest) = (Math.Max(highest, z[back]), Math.Min(lowest, z[back]));
            roughness += back < 10 ? Math.Abs(z[back] - 2 * z[back + 1] + z[back + 2]) / 10 : 0;
        }

        // How much of a wave has passed already, in peak weeks: the more, the sooner it turns.
        foreach (var value in z)
        {
            burden += Math.Max(0, value * value * value * value - lowest * lowest * lowest * lowest);
        }

        Put(row, z[0] - series.Mean, z[0], z[0] - z[1], z[0] - z[2], z[0] - z[3], z[0] - z[4], z[0] - z[6]);
        Put(row[7..], z[1] - z[2], z[0] - 2 * z[2] + z[4], z[0] - Sample.Mean(z[..3]), z[0] - Sample.Mean(z[..8]));
        Put(row[11..], z[0] - highest, z[0] - lowest, roughness, Math.Sqrt(burden), series.ChanceAt(z[0]));
    }
}
