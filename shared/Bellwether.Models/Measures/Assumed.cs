namespace Bellwether.Models.Measures;

/// <summary>What a user says of things as they are, before any change.</summary>
internal sealed record Assumed
{
    /// <summary>Each is [GROUP=][DATE=]PERCENT, as in 65+=69%. With no date it is the campaign's last.</summary>
    public IReadOnlyList<string>? Coverage { get; init; }

    /// <summary>Against the target. Each is [GROUP=]PERCENT.</summary>
    public IReadOnlyList<string>? Effectiveness { get; init; }

    /// <summary>
    /// The campaign's first day. Default: the first of the month in which the season begins, or of the next.
    /// </summary>
    public DateOnly? Campaign { get; init; }

    /// <summary>The percentage of the vaccine's protection that also stops infection.</summary>
    public string? Blocking { get; init; }

    /// <summary>The generation interval in days, as MEAN,SD. Default: the disease's.</summary>
    public string? Generation { get; init; }
}
