using Bellwether.Core.Profiles;

namespace Bellwether.Core.Releases;

/// <summary>The sources that are no publisher's.</summary>
internal static class Sources
{
    /// <summary>The user's own files, which outrank any publisher's.</summary>
    public const string Table = "table";

    /// <summary>Worked out from other values, by a reader or a model. Any other source outranks it.</summary>
    public const string Inferred = "inferred";

    /// <summary>
    /// A source is passed over where its newest value is this many days older than another's, or more.
    /// </summary>
    public const int DaysBehindToYield = 7;

    /// <summary>A lower rank is preferred.</summary>
    public static int RankOf(this Profile profile, string source) =>
        source switch
        {
            Table => -1,
            Inferred => int.MaxValue,
            _ => profile.SourceOrder.TakeWhile(other => other != source).Count(),
        };

    /// <summary>
    /// How far a source is trusted on places: a guess least, then a table, and most what came with the counts.
    /// </summary>
    public static int TrustInPlacesOf(this Profile profile, string source) =>
        source == Inferred ? 0
        : source == Table || profile.LocationTables.Contains(source) ? 1
        : 2;
}
