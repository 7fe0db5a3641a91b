using Bellwether.Core.Places;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Reading;

/// <summary>
/// Whether a user's codes are US ones. <c>01</c> and <c>PA</c> are places in many countries, so it takes evidence.
/// </summary>
/// <param name="said">What the user or the heading says of the codes.</param>
/// <param name="places">The names that the file gives to its codes.</param>
internal sealed class UsEvidence(
    Table table,
    Dataset dataset,
    PlaceCodes? said,
    IEnumerable<Place> places,
    IEnumerable<string> signals
)
{
    private const int FewestForAPattern = 6;

    private static readonly string[] Territories = ["60", "66", "69", "74", "78"];

    // Of the states' postal codes, those that Brazil, India, Italy, Switzerland and Australia use for places of their
    // own.
    private static readonly string[] SharedCodes =
    [
        "AL MA MS MT PA PR SC",
        "AR GA LA MN OR TN UT",
        "AL AR CA CO CT ME MI MN MO MS MT PA PR RI TN VA VT",
        "AR NE",
        "WA",
    ];

    private bool IsTold => table.Mapping.Places == PlaceCodes.Us;

    private bool IsUsDataset => dataset.Profile != Profile.None.Name && BuiltInProfiles.For(dataset).Places is UsPlaces;

    public bool AreFips(IReadOnlyList<string> numbers, bool hasNation)
    {
        var codes = numbers.Where(code => !IsTerritory(code)).Select(Fips.Normalise).ToList();
        if (IsTold || said == PlaceCodes.Own || codes.Contains(null) || numbers.Count == 0)
        {
            return IsTold;
        }

        // Counties are numbered 1, 3, 5 and so on, and no state has 03 or 07.
        var isCountyPattern =
            codes.TrueForAll(code => code!.Length == 5) && codes.Count(code => code![^1] % 2 == 1) > 0.8 * codes.Count;
        var isStatePattern = codes.TrueForAll(code => code!.Length == 2);
        var isEvident =
            said == PlaceCodes.Us
            || IsUsDataset
            || hasNation
            || NamesAgree()
            || HasHubSignal()
            || (codes.Count >= FewestForAPattern && (isCountyPattern || isStatePattern));
        return isEvident || Doubt("US FIPS codes or another country's");
    }

    public bool AreStates(IReadOnlyList<string> names)
    {
        var states = names.Where(name => UsStates.CodeOf(name) is not null).ToList();
        if (IsTold || said == PlaceCodes.Own || 3 * states.Count <= 2 * names.Count)
        {
            return IsTold;
        }

        var parts = states.Where(name => UsStates.CodeOf(name) != UsStates.Nation).ToList();
        if (said is null && parts.Count > 0 && parts.TrueForAll(Countries.Has) && !NamesAgree())
        {
            return Doubt("countries or US states");
        }

        var fitElsewhere =
            parts.Count == states.Count
            && SharedCodes.Any(codes => parts.TrueForAll(code => codes.Split(' ').Contains(code.ToUpperInvariant())));
        return !fitElsewhere
            || IsUsDataset
            || NamesAgree()
            || HasHubSignal()
            || Doubt("US states or another country's");
    }

    private static bool IsTerritory(string code) => code.Length is 2 or 5 && Territories.Contains(code[..2]);

    private bool NamesAgree() =>
        places.Any(place =>
            place.Name is { } name
            && UsStates.CodeOf(name) is { } state
            && name != place.Code
            && state == UsStates.CodeOf(Fips.Normalise(place.Code) ?? place.Code)
        );

    private bool HasHubSignal() =>
        signals.Any(signal => signal != UsRespiratory.Ili && UsRespiratory.Knowledge.PoolMemberOf(signal) is not null);

    private bool Doubt(string readings)
    {
        table.Remarks.Tell(
            $"Check: its locations could be {readings}, and are kept as written. If "
                + "they are in the US, pass --places us"
        );
        return false;
    }
}
