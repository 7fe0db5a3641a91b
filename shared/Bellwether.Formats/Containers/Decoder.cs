namespace Bellwether.Formats.Containers;

internal static class Decoder
{
    /// <summary>
    /// Calls a library that reports a damaged file with whatever exception its decoder meets, an impossible allocation
    /// included.
    /// </summary>
    public static T Run<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception fault)
        {
            throw new InvalidDataException(fault.Message, fault);
        }
    }
}
