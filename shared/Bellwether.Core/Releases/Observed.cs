using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Releases;

/// <summary>One location's values of one signal, as a single source had published them.</summary>
/// <param name="Signal">The form in which the source publishes it: the signal asked for, or its total or count.</param>
/// <param name="NewestRelease">The date of the newest release that contributed.</param>
/// <param name="Revised">
/// Whether the values come from a backdated download, and so were not known in this form at the time.
/// </param>
internal sealed record Observed(Signal Signal, Series Series, string Source, DateOnly? NewestRelease, bool Revised)
{
    /// <summary>
    /// The values as <paramref name="signal"/> at <paramref name="step"/>, derived where need be but not cleaned.
    /// </summary>
    public Series As(Signal signal, Step step, DayOfWeek weekEnd) =>
        Derivation.Convert(Series, Signal.Measure, signal.Measure, step, weekEnd);
}
