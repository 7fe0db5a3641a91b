using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Signals;
using Bellwether.Formats.Cells;
using Bellwether.Formats.Pathogens;

namespace Bellwether.Formats.Describing;

/// <summary>One part of a signal's description as the user corrects it, written <c>SIGNAL.KEY=VALUE</c>.</summary>
internal sealed record SignalCorrection(string Signal, string Key, string Value)
{
    /// <summary>The value that takes a unit, ceiling, disease or topic away.</summary>
    private const string None = "none";

    private const int LongestText = 80;

    private static readonly string[] Keys =
    [
        "measure",
        "unit",
        "ceiling",
        "role",
        "disease",
        "absent",
        "topic",
        "late-days",
    ];

    public bool ChangesMeasure => Key == "measure";

    public static SignalCorrection Parse(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var part, { Length: > 0 and <= LongestText } value]
        && part.Split('.') is [var signal, var key]
            ? new(signal, key, value)
            : throw BellwetherException.WrongCall(
                "set",
                $"--set is written SIGNAL.KEY=VALUE, such as notified.role=cases, not '{text}'."
            );

    public Signal ApplyTo(Signal signal)
    {
        var text = Value == None ? null : LabelText.Tidy(Value);
        return Key switch
        {
            "measure" => WithMeasure(signal, Text.ParseName<Measure>(Value, Key)),
            "unit" => signal with { Unit = text },
            "ceiling" => signal with { Ceiling = text is null ? null : Ceiling() },
            "role" => signal with { Role = Text.ParseName<Role>(Value, Key) },
            "disease" => signal with { Disease = text is null ? null : KnownDiseases.NameOf(text) },
            "absent" => signal with { Absent = Text.ParseName<Absent>(Value, Key), IsAbsentChosen = true },
            "topic" => signal with { Topic = text },
            "late-days" => signal with { LateDays = LateDays() },
            _ => throw BellwetherException.Unknown(Fault.WrongCall, "key", Key, Keys),
        };
    }

    private static Signal WithMeasure(Signal signal, Measure measure) =>
        measure == Measure.Rise
            ? throw BellwetherException.WrongCall(
                "set",
                "A rise is worked out from cases, and is no measure of a file's values."
            )
            : signal with
            {
                Measure = measure,
                Restarts = signal.Restarts && measure == Measure.Total,
                OtherForm = SignalNames.OtherFormOf(signal.Name, measure),
                Ceiling = measure is Measure.Share or Measure.Rate ? signal.Ceiling : null,
            };

    private int LateDays() =>
        int.TryParse(Value, NumberStyles.None, CultureInfo.InvariantCulture, out var days) && days <= 60
            ? days
            : throw BellwetherException.WrongCall("set", $"late-days is a whole number from 0 to 60, not '{Value}'.");

    private double Ceiling() =>
        double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var ceiling)
        && ceiling > 0
        && double.IsFinite(ceiling)
            ? ceiling
            : throw BellwetherException.WrongCall("set", $"A ceiling is a number above 0, or {None}, not '{Value}'.");
}
