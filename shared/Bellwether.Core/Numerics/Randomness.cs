using System.Globalization;

namespace Bellwether.Core.Numerics;

internal static class Randomness
{
    /// <summary>
    /// A stream of its own for each purpose, so that one location's draws do not depend on which others are forecast.
    /// </summary>
    /// <param name="purpose">
    /// Part of the seed: changing the text changes every forecast. So it is never a <c>nameof</c>.
    /// </param>
    public static Random For(int seed, string purpose) =>
        new(Convert.ToInt32(Text.Digest(seed.ToString(CultureInfo.InvariantCulture), purpose)[..7], 16));

    /// <summary>A standard normal draw (Box and Muller).</summary>
    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
