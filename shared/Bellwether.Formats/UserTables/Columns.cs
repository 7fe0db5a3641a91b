namespace Bellwether.Formats.UserTables;

/// <summary>The headings by which the columns of a plain table are known, most specific first.</summary>
internal static class Columns
{
    public static readonly string[] Location = ["fips", "cnty_fips", "county_fips", "polygon_id", "location", "code"];
    public static readonly string[] Date = ["date", "target_end_date", "week_ending", "week_end", "ds"];
    public static readonly string[] Signal = ["target", "signal"];
    public static readonly string[] Value = ["observation", "value"];
    public static readonly string[] Name = ["name", "location_name"];
    public static readonly string[] Population = ["population"];
}
