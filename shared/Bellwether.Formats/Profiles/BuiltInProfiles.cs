using Bellwether.Core;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Pathogens;

namespace Bellwether.Formats.Profiles;

/// <summary>The profiles that have names. A new country is one more entry in <see cref="All"/>.</summary>
internal static class BuiltInProfiles
{
    public const string Us = "us";

    /// <summary>From the least to the most that is assumed.</summary>
    private static readonly Profile[] All =
    [
        Profile.None,
        new(Us, UsPlaces.Scheme, new()),
        new(UsRespiratory.Name, UsPlaces.Scheme, UsRespiratory.Knowledge),
    ];

    public static IEnumerable<string> Names => All.Select(profile => profile.Name);

    /// <summary>Format 1 stored no profile, and read every dataset as CDC's.</summary>
    public static Profile For(Dataset dataset)
    {
        var profile = All[RankOf(dataset.Profile ?? UsRespiratory.Name)];
        return profile with
        {
            Knowledge = KnownDiseases.AddedTo(dataset.Knowledge ?? profile.Knowledge, UsRespiratory.Knowledge.Diseases),
            SourceOrder = Publisher.InOrder,
            LocationTables = [Publisher.JhuLookup],
            ExpectedLocations =
                dataset.Name == UsRespiratory.Dataset ? [.. UsStates.All.Select(state => state.Code)] : [],
        };
    }

    /// <summary>The profile that a dataset starts with.</summary>
    public static string OfNew(string dataset) =>
        dataset == UsRespiratory.Dataset ? UsRespiratory.Name : Profile.None.Name;

    /// <summary>Every publisher that is known has US places. A user's table may have any.</summary>
    public static string? OfSource(string source) =>
        source == Sources.Table ? null
        : Publisher.Respiratory.Contains(source) ? UsRespiratory.Name
        : Us;

    /// <summary>
    /// The dataset with the fullest profile that there is evidence for, unless the user has chosen one.
    /// </summary>
    public static Dataset WithEvidence(Dataset dataset, IEnumerable<string> evidence) =>
        dataset is { Profile: { } present, IsProfileChosen: false }
            ? dataset with
            {
                Profile = evidence.Append(present).MaxBy(RankOf),
            }
            : dataset;

    private static int RankOf(string name) =>
        Array.FindIndex(All, profile => profile.Name == name) is var rank and >= 0
            ? rank
            : throw BellwetherException.BadData(
                $"This version of Bellwether has no profile '{name}'. Upgrade Bellwether."
            );
}
