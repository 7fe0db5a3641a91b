using Bellwether.Core;

namespace Bellwether.Formats.Containers;

/// <summary>
/// The most that one file may hold. Each is far above real use, and keeps a mistake from using up the machine.
/// </summary>
internal static class Limits
{
    public const long FileBytes = 1L << 30;
    public const long UnpackedBytes = 2L << 30;
    public const int Columns = 10_000;
    public const int Locations = 100_000;
    public const int Signals = 1_000;

    /// <summary>Missing values between a series' first date and its last count too, since they are stored.</summary>
    public const int Values = 40_000_000;

    public static void Check(string file, long amount, long limit, string what)
    {
        if (amount > limit)
        {
            throw BellwetherException.BadData(
                $"{file}: it has over {Text.Readable(limit)} {what}, which is the limit for one file. Split it, "
                    + "or leave out what is not needed."
            );
        }
    }
}
