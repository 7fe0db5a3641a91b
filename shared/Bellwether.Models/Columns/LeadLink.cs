using System.Collections.Concurrent;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>Another signal beside the target, and how its changes have gone with the target's at each delay.</summary>
internal sealed class LeadLink(AlignedLogs target, AlignedLogs lead)
{
    // The target's change is compared with the lead's from one unit later to four earlier.
    private const int Delays = 6;

    private readonly ConcurrentDictionary<int, Agreement[]> _agreements = new();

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
        row.Size(LogInputs.Roughness(other.Window(index, windows[6]), unit));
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
