using Bellwether.Core.Calendar;
using Bellwether.Core.Languages;

namespace Bellwether.Core.Signals;

/// <summary>A signal in a sentence.</summary>
internal static class SignalPhrases
{
    /// <summary>The time that a value is of. A rise is dated on one day, and is of seven.</summary>
    public static string During(this Language language, Signal signal, Step step, DateOnly end) =>
        signal.Measure == Measure.Rise && step == Step.Day
            ? language.Say($"in the 7 days to {end}")
            : language.During(step, end);
}
