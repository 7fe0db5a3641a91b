using System.Globalization;
using System.Text.RegularExpressions;

namespace Bellwether.Formats.Hubverse;

internal enum Quantity
{
    Count,

    /// <summary>A part of some total, such as all visits.</summary>
    Share,

    /// <summary>A count for so many people.</summary>
    Rate,
}

/// <param name="Per">What the whole is written as: 100 for a percentage, 100,000 for a rate per 100,000.</param>
internal sealed partial record HubUnit(Quantity Quantity, double Per = 1)
{
    public const string Choices = "count, proportion, percent, or a rate such as 'per 100000'";

    public static HubUnit Count { get; } = new(Quantity.Count);

    public static HubUnit Proportion { get; } = new(Quantity.Share);

    /// <summary>
    /// Reads such words as "percentage" or "cases per 100,000 population"; null if they name no unit.
    /// </summary>
    public static HubUnit? Read(string words)
    {
        if (RatePer().Match(words) is { Success: true } rate)
        {
            var people = double.Parse(rate.Groups[1].Value.Replace(",", ""), CultureInfo.InvariantCulture);
            return new(Quantity.Rate, rate.Groups[2].Success ? 1000 * people : people);
        }

        return words.Trim().ToLowerInvariant() switch
        {
            "count" or "counts" => Count,
            "proportion" => Proportion,
            "percent" or "percentage" => new(Quantity.Share, 100),
            _ => null,
        };
    }

    public bool ConvertsTo(HubUnit other) => (Quantity == Quantity.Share) == (other.Quantity == Quantity.Share);

    /// <summary>What a value is multiplied by; null if that takes a population, and there is none.</summary>
    public double? FactorTo(HubUnit other, double? population) =>
        (Quantity, other.Quantity) switch
        {
            (Quantity.Count, Quantity.Rate) => other.Per / population,
            (Quantity.Rate, Quantity.Count) => population / Per,
            _ => other.Per / Per,
        };

    [GeneratedRegex(@"\bper[ -]([1-9][0-9,]*)(k)?\b(?![ .][0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex RatePer();
}
