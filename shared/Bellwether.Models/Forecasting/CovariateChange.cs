namespace Bellwether.Models.Forecasting;

/// <summary>
/// One supposition of a scenario: between two dates, a lever is multiplied by <paramref name="Scale"/>, held at
/// <paramref name="Value"/>, or moved by <see cref="Shift"/>.
/// </summary>
/// <param name="From">
/// The first day changed. If null, the day after the as-of date; for a vaccine, its campaign's first.
/// </param>
internal sealed record CovariateChange(
    string Covariate,
    DateOnly? From = null,
    double? Scale = null,
    double? Value = null
)
{
    /// <summary>The last day changed; null for no end.</summary>
    public DateOnly? To { get; init; }

    /// <summary>What is added: for coverage and effectiveness in points, and for a campaign in days.</summary>
    public double? Shift { get; init; }

    /// <summary>For a vaccine, the one group or location that it is for.</summary>
    public string? Group { get; init; }

    public bool AppliesOn(DateOnly date) => !(date < From) && !(date > To);

    public double Apply(double current) => Value ?? current * (Scale ?? 1) + (Shift ?? 0);
}
