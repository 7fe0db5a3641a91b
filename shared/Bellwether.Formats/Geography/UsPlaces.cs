using Bellwether.Core.Places;

namespace Bellwether.Formats.Geography;

/// <summary>The nation, its states and their counties, by FIPS code.</summary>
internal sealed class UsPlaces : PlaceScheme
{
    private static readonly string[] RegionPrefixes = ["hhs", "HHS", "hhs-", "Region "];

    private static readonly string[] HhsRegions =
    [
        "CT ME MA NH RI VT",
        "NJ NY PR",
        "DE DC MD PA VA WV",
        "AL FL GA KY MS NC SC TN",
        "IL IN MI MN OH WI",
        "AR LA NM OK TX",
        "IA KS MO NE",
        "CO MT ND SD UT WY",
        "AZ CA HI NV",
        "AK ID OR WA",
    ];

    public static UsPlaces Scheme { get; } = new();

    public override IReadOnlyList<Place> Listed { get; } = [.. UsStates.All.Select(PlaceOf)];

    public override IReadOnlyList<Region> Regions { get; } =
    [
        .. HhsRegions.Select(
            (states, index) =>
                new Region(
                    [.. RegionPrefixes.Select(prefix => $"{prefix}{index + 1}")],
                    [.. states.Split(' ').Select(postal => UsStates.CodeOf(postal)!)]
                )
        ),
    ];

    public override Place Describe(string code) =>
        UsStates.WithCode(code) is { } state ? PlaceOf(state)
        : Fips.StateOf(code) is { } parent ? new(code, null, null, parent)
        : base.Describe(code);

    /// <summary>The text itself, then the FIPS code of <c>6</c>, <c>CA</c> or <c>California</c>.</summary>
    public override IEnumerable<string> Readings(string text) =>
        new[] { text, Fips.Normalise(text), UsStates.CodeOf(text) }.OfType<string>().Distinct();

    private static Place PlaceOf(UsState state) =>
        new(state.Code, state.Name, state.Population, state.Code == UsStates.Nation ? null : UsStates.Nation);
}
