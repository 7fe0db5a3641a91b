namespace Bellwether.Formats.Geography;

internal sealed record UsState(string Code, string Postal, string Name, int Population);

/// <summary>The 53 locations of CDC's forecast hubs, with the Census Bureau's 2024 population estimates.</summary>
internal static class UsStates
{
    public const string Nation = "US";

    public static IReadOnlyList<UsState> All { get; } =
    [
        new("US", "US", "United States", 340_110_988),
        new("01", "AL", "Alabama", 5_157_699),
        new("02", "AK", "Alaska", 740_133),
        new("04", "AZ", "Arizona", 7_582_384),
        new("05", "AR", "Arkansas", 3_088_354),
        new("06", "CA", "California", 39_431_263),
        new("08", "CO", "Colorado", 5_957_493),
        new("09", "CT", "Connecticut", 3_675_069),
        new("10", "DE", "Delaware", 1_051_917),
        new("11", "DC", "District of Columbia", 702_250),
        new("12", "FL", "Florida", 23_372_215),
        new("13", "GA", "Georgia", 11_180_878),
        new("15", "HI", "Hawaii", 1_446_146),
        new("16", "ID", "Idaho", 2_001_619),
        new("17", "IL", "Illinois", 12_710_158),
        new("18", "IN", "Indiana", 6_924_275),
        new("19", "IA", "Iowa", 3_241_488),
        new("20", "KS", "Kansas", 2_970_606),
        new("21", "KY", "Kentucky", 4_588_372),
        new("22", "LA", "Louisiana", 4_597_740),
        new("23", "ME", "Maine", 1_405_012),
        new("24", "MD", "Maryland", 6_263_220),
        new("25", "MA", "Massachusetts", 7_136_171),
        new("26", "MI", "Michigan", 10_140_459),
        new("27", "MN", "Minnesota", 5_793_151),
        new("28", "MS", "Mississippi", 2_943_045),
        new("29", "MO", "Missouri", 6_245_466),
        new("30", "MT", "Montana", 1_137_233),
        new("31", "NE", "Nebraska", 2_005_465),
        new("32", "NV", "Nevada", 3_267_467),
        new("33", "NH", "New Hampshire", 1_409_032),
        new("34", "NJ", "New Jersey", 9_500_851),
        new("35", "NM", "New Mexico", 2_130_256),
        new("36", "NY", "New York", 19_867_248),
        new("37", "NC", "North Carolina", 11_046_024),
        new("38", "ND", "North Dakota", 796_568),
        new("39", "OH", "Ohio", 11_883_304),
        new("40", "OK", "Oklahoma", 4_095_393),
        new("41", "OR", "Oregon", 4_272_371),
        new("42", "PA", "Pennsylvania", 13_078_751),
        new("44", "RI", "Rhode Island", 1_112_308),
        new("45", "SC", "South Carolina", 5_478_831),
        new("46", "SD", "South Dakota", 924_669),
        new("47", "TN", "Tennessee", 7_227_750),
        new("48", "TX", "Texas", 31_290_831),
        new("49", "UT", "Utah", 3_503_613),
        new("50", "VT", "Vermont", 648_493),
        new("51", "VA", "Virginia", 8_811_195),
        new("53", "WA", "Washington", 7_958_180),
        new("54", "WV", "West Virginia", 1_769_979),
        new("55", "WI", "Wisconsin", 5_960_975),
        new("56", "WY", "Wyoming", 587_618),
        new("72", "PR", "Puerto Rico", 3_203_295),
    ];

    private static readonly Dictionary<string, UsState> ByAnyName = All.SelectMany(state =>
            new[] { state.Code, state.Postal, state.Name }.Distinct().Select(name => (name, state))
        )
        .Append((name: "USA", state: All[0]))
        .Append((name: "Washington DC", state: All.Single(state => state.Postal == "DC")))
        .ToDictionary(pair => pair.name, pair => pair.state, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The code for a FIPS code, postal code or name; null for a place that the hubs do not forecast.
    /// </summary>
    public static string? CodeOf(string name) =>
        ByAnyName.GetValueOrDefault(name.Replace(".", "").Replace(",", ""))?.Code;

    public static UsState? WithCode(string code) =>
        ByAnyName.TryGetValue(code, out var state) && state.Code == code ? state : null;
}
