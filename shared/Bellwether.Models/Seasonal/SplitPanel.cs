using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models.Prior;
using Bellwether.Models.Prior.Inputs;

namespace Bellwether.Models.Seasonal;

/// <summary>
/// A signal's logarithms, split into the course that its locations share and each one's deviation from that. With one
/// location, the course is its own.
/// </summary>
internal sealed class SplitPanel
{
    private const int MostValuesForRoughness = 100;

    private SplitPanel(PriorView view)
    {
        View = view;
        var parts = view
            .Panel.Parts.Select(part => (Series: part, Weight: Math.Pow(RoughnessOf(part.Logs), -2)))
            .Select(part => (part.Series, part.Weight, Last: Array.FindLastIndex(part.Series.Logs, double.IsFinite)))
            .ToList();

        // Summed from changes, so that a location which joins or leaves makes no step. The smoother count for more.
        Course = new double[view.Length];
        for (var i = 1; i < Course.Length; i++)
        {
            var change = new Moments();
            foreach (var (series, weight, _) in parts.Where(part => part.Series.First < i && i <= part.Last))
            {
                change.Add(series[i] - series[i - 1], weight);
            }

            Course[i] = Course[i - 1] + change.Mean.Or(0);
        }

        Course = Centred(Course);
    }

    public PriorView View { get; }

    /// <summary>About its mean.</summary>
    public double[] Course { get; }

    public bool HasSeveral => View.Panel.Parts.Count > 1;

    /// <summary>Whether there is an earlier year for this one to be like.</summary>
    public bool HasLastYear => View.Length > View.Layout.PeriodsIn(1);

    /// <param name="corrected">Whether the newest periods are raised by the reporting correction.</param>
    public static SplitPanel Of(Snapshot snapshot, string signal, Step step, bool corrected = true) =>
        snapshot.Remember((nameof(SplitPanel), signal, step, corrected), () =>
            new SplitPanel(PriorView.Of(snapshot, signal, step, corrected))
        );

    public static double[] Centred(double[] logs)
    {
        var mean = Sample.Mean(logs);
        return Array.ConvertAll(logs, log => log - mean);
    }

    /// <summary>The root mean square of a series' changes, kept above zero.</summary>
    public static double RoughnessOf(double[] logs)
    {
        double[] squares = [.. logs.Zip(logs.Skip(1), (before, after) => Math.Pow(after - before, 2))];
        return Math.Sqrt(Sample.Mean(squares).Or(1) + 0.1 / Math.Min(logs.Length, MostValuesForRoughness));
    }

    /// <summary>From its first value on, and about its mean.</summary>
    public double[] DeviationOf(LogSeries series) =>
        Centred([.. series.Logs.Zip(Course, (own, shared) => own - shared).Skip(series.First)]);
}
