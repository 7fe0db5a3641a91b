namespace Bellwether.Core.Releases;

/// <summary>The names under which releases are stored, and the order that settles an overlap.</summary>
internal static class Sources
{
    public const string Table = "table";
    public const string Nhsn = "nhsn";
    public const string Nssp = "nssp";
    public const string Hubverse = "hubverse";

    /// <summary>Delphi's copy of NHSN's and NSSP's series, which alone keeps their past releases.</summary>
    public const string Epidata = "epidata";

    public const string Ilinet = "ilinet";
    public const string Jhu = "jhu";
    public const string JhuGlobal = "jhu-global";
    public const string JhuLookup = "jhu-lookup";
    public const string Nyt = "nyt";
    public const string CovidTracking = "covid-tracking";
    public const string Oxcgrt = "oxcgrt";
    public const string Descartes = "descartes";

    /// <summary>Worked out by a model from other signals, and never stored.</summary>
    public const string Inferred = "inferred";

    /// <summary>
    /// A source is passed over where its newest value is this many days older than another's, or more.
    /// </summary>
    public const int DaysBehindToYield = 7;

    private static readonly string[] Order =
    [
        Table,
        Nhsn,
        Nssp,
        Hubverse,
        Epidata,
        Ilinet,
        Jhu,
        JhuGlobal,
        JhuLookup,
        Nyt,
        CovidTracking,
        Oxcgrt,
        Descartes,
        Inferred,
    ];

    /// <summary>A lower rank is preferred.</summary>
    public static int Rank(string source) => Array.IndexOf(Order, source);

    /// <summary>
    /// Whether a source's places are a table of locations, whose populations yield to those that come with the counts.
    /// </summary>
    public static bool IsLocationTable(string source) => source is Table or JhuLookup;
}
