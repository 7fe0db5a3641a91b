namespace Bellwether.Formats.Profiles;

/// <summary>The names under which publishers' releases are stored.</summary>
internal static class Publisher
{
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

    /// <summary>Those of CDC's weekly respiratory data.</summary>
    public static IReadOnlyList<string> Respiratory { get; } = [Nhsn, Nssp, Hubverse, Epidata, Ilinet];

    /// <summary>All, in the order that settles an overlap.</summary>
    public static IReadOnlyList<string> InOrder { get; } =
    [.. Respiratory, Jhu, JhuGlobal, JhuLookup, Nyt, CovidTracking, Oxcgrt, Descartes];
}
