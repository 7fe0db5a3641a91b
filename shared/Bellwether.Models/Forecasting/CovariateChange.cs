namespace Bellwether.Models.Forecasting;

/// <summary>
/// One supposition of a scenario: from a date, a covariate is multiplied by <paramref name="Scale"/> or held at
/// <paramref name="Value"/>.
/// </summary>
/// <param name="From">The first day changed; the day after the as-of date if null.</param>
internal sealed record CovariateChange(
    string Covariate,
    DateOnly? From = null,
    double? Scale = null,
    double? Value = null
)
{
    public bool AppliesOn(DateOnly date) => date >= From;

    public double Apply(double current) => Value ?? current * (Scale ?? 1);
}
