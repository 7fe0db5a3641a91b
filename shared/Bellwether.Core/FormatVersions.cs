namespace Bellwether.Core;

internal static class FormatVersions
{
    public static void RefuseNewer(string what, int found, int understood)
    {
        if (found > understood)
        {
            throw BellwetherException.BadData(
                $"{what} is in format {found}, and this version of Bellwether reads up to "
                    + $"{understood}. Upgrade Bellwether."
            );
        }
    }
}
