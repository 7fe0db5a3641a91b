using Bellwether.Core.Numerics;
using Bellwether.Models.Seasons;

namespace Bellwether.Models.Measures;

/// <summary>
/// What one series cannot show of how a disease spreads. Each draw supposes its own, from these ranges.
/// </summary>
/// <param name="Blocking">The share of the vaccine's protection that also stops infection.</param>
/// <param name="Immunity">The immunity that a wave leaves, as a share of what would turn it unaided.</param>
/// <param name="Imported">The share of infections that come from elsewhere, which no local measure changes.</param>
internal sealed record Spread(double Blocking, double Immunity, double Imported)
{
    /// <summary>
    /// Most vaccines prevent illness better than they prevent infection, and some hardly prevent that.
    /// </summary>
    public static readonly (double Least, double Most) BlockingRange = (0, 0.7);

    /// <summary>
    /// Under 1 where the time of year helps to end a wave, and over 1 where a wave turns in spite of it.
    /// </summary>
    public static readonly (double Least, double Most) ImmunityRange = (0.5, 1.5);

    public static readonly (double Least, double Most) ImportedRange = (0.01, 0.1);

    /// <summary>They are the same in every location, so that a sum of places is no surer than one.</summary>
    public static Spread[] ForDraws(double? blocking)
    {
        var random = Randomness.For(0, "spread");
        return
        [
            .. Enumerable
                .Range(0, SeasonPaths.Count)
                .Select(_ => new Spread(
                    Within(blocking is { } given ? (given, given) : BlockingRange),
                    Within(ImmunityRange),
                    Within(ImportedRange)
                )),
        ];

        double Within((double Least, double Most) range) => double.Lerp(range.Least, range.Most, random.NextDouble());
    }
}
