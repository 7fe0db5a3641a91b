using Bellwether.Core;
using Bellwether.Core.Profiles;

namespace Bellwether.Formats.Pathogens;

/// <param name="Source">Null if the figure was not checked against one.</param>
internal sealed record DiseaseFigure(double Days, double? SdDays = null, string? Source = null);

/// <param name="Generation">Where only the serial interval was studied, that.</param>
/// <param name="Stay">In hospital.</param>
/// <param name="ToDeath">From onset.</param>
internal sealed record KnownDisease(
    string Name,
    IReadOnlyList<string> OtherNames,
    DiseaseFigure? Generation = null,
    DiseaseFigure? Incubation = null,
    DiseaseFigure? Stay = null,
    DiseaseFigure? ToDeath = null
)
{
    /// <summary>
    /// A generation is the latent and the infectious days together, and is latent for at most four fifths.
    /// </summary>
    public DiseaseCourse? Course()
    {
        if ((Generation, Incubation) is not ({ Days: var generation }, { Days: var incubation }))
        {
            return null;
        }

        var latent = Math.Min(incubation, 0.8 * generation);
        return new(Math.Round(latent, 1), Math.Round(generation - latent, 1)) { DaysToDeath = ToDeath?.Days };
    }
}

/// <summary>The diseases that are known by name, in any country.</summary>
internal static class KnownDiseases
{
    public static IReadOnlyList<KnownDisease> All { get; } = Load();

    /// <summary>The first that a hyphenated name speaks of. An illness that is only like a disease is not it.</summary>
    public static string? In(string name) =>
        All.FirstOrDefault(disease =>
            disease
                .OtherNames.Append(disease.Name)
                .Any(word => $"-{name}-".Replace($"-{word}-like-", "-").Contains($"-{word}-", StringComparison.Ordinal))
        )?.Name;

    /// <summary>The one name of a disease that a user has given by any of its names.</summary>
    public static string NameOf(string given) =>
        All.FirstOrDefault(disease => disease.OtherNames.Contains(Text.Hyphenated(given)))?.Name
        ?? Text.Hyphenated(given);

    /// <summary>A profile's knowledge, with ours where it has none.</summary>
    /// <param name="courses">
    /// Those that were studied for the compartment model, and come before any that is derived.
    /// </param>
    public static LocalKnowledge AddedTo(
        LocalKnowledge knowledge,
        IReadOnlyDictionary<string, DiseaseCourse> courses
    ) =>
        knowledge with
        {
            Generations = Merged(knowledge.Generations, disease =>
                disease.Generation is { SdDays: { } sd } own ? [new(own.Days, sd)] : []
            ),
            StayDays = Merged(knowledge.StayDays, disease => disease.Stay is { } stay ? [stay.Days] : []),
            Diseases = Merged(knowledge.Diseases, disease =>
                (courses.GetValueOrDefault(disease.Name) ?? disease.Course()) is { } course
                    ? [course with { DaysToDeath = disease.ToDeath?.Days, QuietMonths = null }]
                    : []
            ),
        };

    private static Dictionary<string, T> Merged<T>(IReadOnlyDictionary<string, T> own, Func<KnownDisease, T[]> ours) =>
        own.UnionBy(All.SelectMany(ours, (disease, figure) => KeyValuePair.Create(disease.Name, figure)), pair =>
                pair.Key
            )
            .ToDictionary();

    private static List<KnownDisease> Load()
    {
        using var file = typeof(KnownDiseases).Assembly.GetManifestResourceStream("diseases.json")!;
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return Json.Read<List<KnownDisease>>(bytes);
    }
}
