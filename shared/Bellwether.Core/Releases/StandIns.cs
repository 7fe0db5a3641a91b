using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>A value that models read in place of the one that was reported.</summary>
internal sealed record StandIn(DateOnly Date, double Reported, double Value);

/// <summary>What sets a snapshot's cleaned values apart from those of <paramref name="Original"/>.</summary>
internal sealed record StandIns(Snapshot Original, string Signal, Step Step, ILookup<string, StandIn> ByLocation)
{
    /// <summary>Whether a value is a stand-in here or in the original, and so needs no nowcast.</summary>
    public bool Cover(string signal, Step step, string location, DateOnly date) =>
        ((signal, step) == (Signal, Step) && ByLocation[location].Any(each => each.Date == date))
        || Original.StandIns?.Cover(signal, step, location, date) == true;

    public Series ApplyTo(string location, Series cleaned) =>
        ByLocation.Contains(location)
            ? cleaned.Map(
                (date, value) => ByLocation[location].FirstOrDefault(each => each.Date == date)?.Value ?? value
            )
            : cleaned;
}
