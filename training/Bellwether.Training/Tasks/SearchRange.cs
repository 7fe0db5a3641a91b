using System.Globalization;
using Bellwether.Core;

namespace Bellwether.Training.Tasks;

internal enum Spacing
{
    Linear,
    Log,
    Whole,
}

/// <summary>The values that a search may give one setting.</summary>
internal sealed record SearchRange(string Key, double Min, double Max, Spacing Spacing = Spacing.Linear)
{
    /// <summary>Reads <c>KEY=MIN:MAX</c>, with <c>:log</c> or <c>:whole</c> after it if wanted.</summary>
    public static SearchRange Parse(string text) =>
        text.Split('=', ':') is [var key, var low, var high, .. { Length: <= 1 } rest]
        && double.TryParse(low, CultureInfo.InvariantCulture, out var min)
        && double.TryParse(high, CultureInfo.InvariantCulture, out var max)
        && (rest is [var word] ? Text.ParseName<Spacing>(word, "spacing") : Spacing.Linear) is var spacing
        && min < max
        && double.IsFinite(max - min)
        && (spacing != Spacing.Log || min > 0)
            ? new(key, min, max, spacing)
            : throw BellwetherException.WrongCall(
                "search",
                $"--search takes KEY=MIN:MAX, KEY=MIN:MAX:log (above 0) or KEY=MIN:MAX:whole, not '{text}'."
            );

    /// <summary>The setting at a position from 0 to 1.</summary>
    public string At(double position) =>
        Text.Exact(
            Spacing switch
            {
                Spacing.Whole => Math.Round(double.Lerp(Min, Max, position)),
                Spacing.Log => Math.Clamp(Text.Significant(Min * Math.Pow(Max / Min, position), 3), Min, Max),
                _ => Math.Clamp(Text.Significant(double.Lerp(Min, Max, position), 3), Min, Max),
            }
        );

    public double PositionOf(string setting)
    {
        var value = double.Parse(setting, CultureInfo.InvariantCulture);
        return Spacing == Spacing.Log ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min);
    }
}
