using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

internal static class Ceilings
{
    /// <summary>
    /// The most that a location's value can be: the signal's ceiling, and for people the population. One that the
    /// values have passed already is none.
    /// </summary>
    public static double CeilingOf(this Snapshot snapshot, Signal signal, string location, Series values)
    {
        var people = signal is { IsAdditive: true, IsOutcome: true } ? snapshot.PlaceOf(location).Population : null;
        return Math.Min(signal.CeilingGiven(values), (signal with { Ceiling = people }).CeilingGiven(values));
    }
}
