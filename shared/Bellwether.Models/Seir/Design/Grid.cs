global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using System.Runtime.InteropServices;

namespace Bellwether.Models.Seir.Design;

/// <summary>
/// Numbers by location, channel and day, laid out so that one vector holds a block of eight locations.
/// The width is fixed, not the processor's, so sums come in the same order on every machine.
/// </summary>
internal sealed class Grid(int locations, int channels, int days)
{
    public const int Width = 8;

    private readonly Lanes[] _data = new Lanes[BlocksFor(locations) * channels * days];

    public int Days => days;

    public ref double this[int location, int channel, int day] =>
        ref MemoryMarshal.Cast<Lanes, double>(Row(location / Width, channel))[day * Width + location % Width];

    public static int BlocksFor(int locations) => (locations + Width - 1) / Width;

    public Span<Lanes> Row(int block, int channel) => _data.AsSpan((block * channels + channel) * days, days);

    public void Fill(double value) => Array.Fill(_data, Lanes.One * value);
}
