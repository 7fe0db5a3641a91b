namespace Bellwether.Core;

/// <summary>Why a request could not be met. It decides the exit code and the HTTP status.</summary>
internal enum Fault
{
    /// <summary>The call itself is wrong, whatever the store holds.</summary>
    WrongCall,

    /// <summary>The call names something that the store does not hold.</summary>
    NotFound,

    /// <summary>A file, a source or the stored data cannot support the call.</summary>
    BadData,
}

/// <summary>A failure that the user can act on. Its message gives the cause and the next step.</summary>
internal sealed class BellwetherException(
    Fault fault,
    string message,
    string? parameter = null,
    IReadOnlyList<string>? validValues = null
) : Exception(message)
{
    private const int ValuesListed = 20;

    public Fault Fault { get; } = fault;

    public string? Parameter { get; } = parameter;

    public IReadOnlyList<string>? ValidValues { get; } = validValues;

    /// <summary>Whether something stored is lost or unreadable.</summary>
    public bool IsDamage { get; init; }

    /// <summary>Where a file could mean several things, the flags that choose each.</summary>
    public IReadOnlyList<string[]> Answers { get; private init; } = [];

    /// <param name="answers">Each a flag with its value.</param>
    public static BellwetherException Question(string cause, params IReadOnlyList<string[]> answers) =>
        new(Fault.BadData, $"{cause}; pass {string.Join(" or ", answers.Select(Text.AsTyped))}.") { Answers = answers };

    /// <summary>A refusal that a flag overrides. The message says so itself.</summary>
    public static BellwetherException Unless(string flag, string message) =>
        new(Fault.BadData, message)
        {
            Answers =
            [
                [flag],
            ],
        };

    public static BellwetherException BadData(string message) => new(Fault.BadData, message);

    public static BellwetherException WrongCall(string parameter, string message) =>
        new(Fault.WrongCall, message, parameter);

    /// <summary>
    /// A value outside a known set; the message lists the set, or gives <paramref name="remedy"/> as well.
    /// </summary>
    public static BellwetherException Unknown(
        Fault fault,
        string parameter,
        string value,
        IEnumerable<string> valid,
        string remedy = ""
    )
    {
        string[] values = [.. valid];
        var more = values.Length > ValuesListed ? $" and {values.Length - ValuesListed} more" : "";
        var choices =
            values.Length == 0
                ? "There is none yet."
                : $"Choose from: {string.Join(", ", values.Take(ValuesListed))}{more}.";
        return new(fault, $"Unknown {parameter} '{value}'. {choices} {remedy}".TrimEnd(), parameter, values);
    }
}
