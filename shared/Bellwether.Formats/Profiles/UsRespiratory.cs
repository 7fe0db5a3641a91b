using Bellwether.Core.Profiles;

namespace Bellwether.Formats.Profiles;

/// <summary>What is known of CDC's weekly respiratory data.</summary>
internal static class UsRespiratory
{
    public const string Name = "us-respiratory";

    /// <summary>The dataset whose locations and sources are built in.</summary>
    public const string Dataset = "respiratory";

    /// <summary>ILINet's percentage of visits to clinics for influenza-like illness.</summary>
    public const string Ili = "ili";

    private static readonly string[] Hospitals = [Publisher.Nhsn, Publisher.Hubverse];
    private static readonly int[] Summer = [6, 7, 8];

    public static IReadOnlyList<string> Diseases { get; } = ["flu", "covid", "rsv"];

    public static LocalKnowledge Knowledge { get; } =
        new()
        {
            SeasonStartMonth = 8,
            Holidays = [new("christmas", 12, 25)],
            Breaks = [.. Breaks()],
            Pool = [.. Pool()],
            Diseases = new Dictionary<string, DiseaseCourse>
            {
                ["flu"] = new(LatentDays: 1.8, InfectiousDays: 3, AdmittedShare: 0.008, ImmuneDays: 730, Summer),
                ["covid"] = new(LatentDays: 3, InfectiousDays: 5, AdmittedShare: 0.004, ImmuneDays: 270),
                ["rsv"] = new(LatentDays: 4, InfectiousDays: 6, AdmittedShare: 0.003, ImmuneDays: 365, Summer),
            },
        };

    public static string AdmissionsOf(string disease) => $"{disease}-admissions";

    public static string EdShareOf(string disease) => $"{disease}-ed-share";

    private static IEnumerable<SeriesBreak> Breaks()
    {
        // Hospitals reported voluntarily from May to October 2024, and RSV was not mandatory before then.
        DateOnly voluntaryFrom = new(2024, 5, 1),
            voluntaryTo = new(2024, 11, 8);
        yield return new(AdmissionsOf("flu"), voluntaryFrom, voluntaryTo, Hospitals);
        yield return new(AdmissionsOf("covid"), voluntaryFrom, voluntaryTo, Hospitals);
        yield return new(AdmissionsOf("rsv"), From: null, voluntaryTo, Hospitals);

        // Flu reporting became mandatory during 2021/22, so 2022/23 is its first whole season.
        yield return new(AdmissionsOf("flu"), From: null, new(2022, 8, 5), Hospitals);

        // Until the first Omicron wave had passed, COVID-19 met a population with little immunity, in waves many times
        // today's.
        yield return new(AdmissionsOf("covid"), From: null, new(2022, 2, 28), Hospitals);

        // Influenza-like illness mostly tracked COVID-19, and the avoidance of clinics, during the pandemic.
        yield return new(Ili, new(2020, 2, 15), new(2022, 7, 1));
    }

    private static IEnumerable<PoolMember> Pool() =>
        [
            .. Diseases.Select(disease => new PoolMember(
                AdmissionsOf(disease),
                Weight: 2,
                Companion: EdShareOf(disease)
            )),
            .. Diseases.Select(disease => new PoolMember(
                EdShareOf(disease),
                Weight: 1,
                Companion: AdmissionsOf(disease)
            )),
            // It counts for much, because it alone has seen many seasons.
            new(Ili, Weight: 2.5, Disease: "flu"),
        ];
}
