using System.Collections.Concurrent;
using Bellwether.Core.Numerics;

namespace Bellwether.Models.Prior.Inputs;

/// <summary>Another signal beside the target, and how its changes have gone with the target's at each delay.</summary>
internal sealed class LeadLink(PriorPanel target, PriorPanel lead)
{
    // The target's change is compared with the lead's from one unit later to four earlier.
    private const int Delays = 6;

    // The most by which rounding a rate to three digits moves it.
    private const double Rounding = 0.01;

    private readonly ConcurrentDictionary<int, Agreement[]> _agreements = new();

    /// <summary>The highest correlation with the lead's changes of the same time or earlier.</summary>
    public double StrengthAt(int index) => AgreementsAt(index).Skip(1).Max(agreement => agreement.Correlation);

    /// <summary>
    /// Whether it is the target in another unit, such as a rate beside its count. Its agreement is then no evidence.
    /// </summary>
    public bool IsCopyAt(int index) =>
        target
            .Series.Zip(lead.Series)
            .Where(pair => pair is { First: not null, Second: not null })
            .All(pair => AreProportional(pair.First!.Values.AsSpan(..(index + 1)), pair.Second!.Values));

    public bool Has(int location, int index) => lead.Series[location]?.Has(index) == true;

    public void Write(RowWriter row, int location, int index)
    {
        if (!Has(location, index))
        {
            return;
        }

        var (own, other) = (target.Series[location]!, lead.Series[location]!);
        var (windows, unit) = (own.Layout.Windows, own.Layout.Unit);
        var agreements = AgreementsAt(index);
        row.Flag(true);
        row.Changes(other, index, 8);
        row.Plain(2 * Math.Sqrt(other.Offset / Math.Exp(other[index])));
        row.Size(PriorInputs.Roughness(other.Window(index, windows[6]), unit));
        foreach (var agreement in agreements)
        {
            row.Correlation(agreement);
        }

        // Where the lead was some units ago, against where the target is: a gap that has opened tends to close.
        var span = Math.Min(windows[4], index - Math.Max(own.First, other.First) + 1);
        var ownRise = own[index] - Sample.Mean(own.Window(index, span));
        for (var delay = 0; delay < 4; delay++)
        {
            var then = Math.Max(other.First, index - delay * unit);
            row.Change(other[then] - Sample.Mean(other.Window(then, span)) - ownRise);
        }

        row.Plain(Math.Clamp(agreements.MaxBy(agreement => agreement.Correlation).Slope, -1, 2));
        row.Change(other[index] - other[index - 2 * unit]);
        row.Change(other[index] - other[index - 4 * unit]);
        if (lead.Course?.Has(index) == true)
        {
            row.Changes(lead.Course, index, 3);
        }
    }

    private static bool AreProportional(ReadOnlySpan<double> own, double[] other)
    {
        var (least, most) = (double.MaxValue, 0.0);
        for (var index = 0; index < own.Length; index++)
        {
            if (own[index] / other[index] is >= 0 and var ratio)
            {
                (least, most) = (Math.Min(least, ratio), Math.Max(most, ratio));
            }
        }

        return most <= least * (1 + Rounding);
    }

    private Agreement[] AgreementsAt(int index) => _agreements.GetOrAdd(index, Measure);

    private Agreement[] Measure(int index)
    {
        var agreements = new Agreement[Delays];
        foreach (var (own, other) in target.Series.Zip(lead.Series))
        {
            if (own is null || other is null)
            {
                continue;
            }

            var unit = own.Layout.Unit;
            var oldest = Math.Max(own.First, index - own.Layout.Windows[7]);
            for (var at = index; at - 2 * unit >= oldest; at -= unit)
            {
                var change = own.Logs[at] - own.Logs[at - 2 * unit];
                for (var delay = 0; delay < Delays; delay++)
                {
                    var then = at - (delay - 1) * unit;
                    if (then <= index && then - 2 * unit >= 0)
                    {
                        agreements[delay].Add(change, other.Logs[then] - other.Logs[then - 2 * unit]);
                    }
                }
            }
        }

        return agreements;
    }
}
