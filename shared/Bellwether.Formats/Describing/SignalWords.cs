using System.Text.RegularExpressions;
using Bellwether.Core.Signals;

namespace Bellwether.Formats.Describing;

/// <summary>
/// What the words of a signal's name say of it, in the languages that agencies commonly publish in. Patterns are
/// matched against the name in lower case with hyphens.
/// </summary>
internal static partial class SignalWords
{
    /// <summary>The first that matches decides, so "deaths among cases" are deaths.</summary>
    private static readonly (Role Role, Regex Words)[] Roles =
    [
        (Role.Policy, new(@"\bpolicy\b|\bstringency\b")),
        (Role.Mobility, new(@"^(mobility|mobilität|movilidad|mobilité)$")),
        (Role.Covariate, Environment),
        (Role.EdShare, new(@"\bed-(visits?-)?(share|percent|pct|proportion)|\b(percent|pct|share)-(of-)?ed\b")),
        (
            Role.Deaths,
            new(
                @"death|\bdead\b|\bdied\b|fatalit|todesf|verstorb|sterbef|muert|fallecid|defunci|[oó]bito"
                    + @"|mortes|d[ée]c[èe]s\b|decedut|decessi|overleden|zgon|死亡|사망"
            )
        ),
        (Role.Recovered, new(@"recover|genesen|recuperad|guarit|gu[ée]ri")),
        (Role.Ventilated, new(@"ventilat|beatmet|intubat")),
        (
            Role.Admissions,
            new(
                @"admissions?\b|admitted|hospitali[sz]ations?\b|hospitalisierung|einweisung|ingresos"
                    + @"|interna[çc][õo]es|ricoveri\b|opnames|new-hosp"
            )
        ),
        (Role.InIcu, new(@"\bicu\b|intensiv|\buci\b|r[ée]animation")),
        (
            Role.Hospitalized,
            new(@"hospitali[sz]ed|in-hospital|inpatients|\bbeds\b|occupan|hospitalizados|ricoverati|ospedalizzati")
        ),
        (
            Role.Cases,
            new(
                @"cases?\b|newcases|casecount|f[äa]e?lle\b|fallzahl|anzahlfall"
                    + @"|\bcasos\b|\bcas\b|\bcasi\b|notifi|confirm"
                    + @"|infections?\b|infektion|meldungen|inciden|inzidenz|gevallen"
                    + @"|przypadk|nuovi-positivi|kasus|vaka|感染者|陽性者|확진"
            )
        ),
        (Role.Tests, new(@"\btests\b|\btested\b|testungen|pruebas|tamponi")),
        (Role.Covariate, new($"{CoverageWords}|{EffectivenessWords}")),
    ];

    // The groups of the DeepCOVID paper.
    private static readonly (string Topic, Regex Words)[] Topics =
    [
        ("testing", new(@"\b(tests|negatives|facilities|providers)\b")),
        ("mobility", new(@"\b(mobility|retail|grocery|parks|transit|workplaces|residential|home)\b")),
        ("exposure", new(@"\bexposure\b")),
        ("surveys", new(@"\bsurvey\b")),
        ("policies", new(@"\bpolicy\b")),
        ("line-list", new(@"\b(cases|deaths|positives|icu|ventilated|recovered|hospitalized|admissions?|cli)\b")),
        (Signal.Weather, Weather),
        (Signal.Wastewater, new("wastewater|abwasser")),
        (Signal.Coverage, new(CoverageWords)),
        (Signal.Effectiveness, new(EffectivenessWords)),
    ];

    [GeneratedRegex(@"\b(percent|percentage|pct|prozent|porcentaje|pourcentage|percentuale)\b")]
    public static partial Regex Percent { get; }

    [GeneratedRegex(@"\b(share|proportion|fraction|anteil)\b")]
    public static partial Regex Proportion { get; }

    [GeneratedRegex(
        @"\b(rate|positivity|prevalence|100k|100000|capita|million|index|distance|mobility|policy"
            + @"|stringency|inzidenz|tasa|taxa|taux|tasso)\b|per-100|"
            + CoverageWords
            + "|"
            + EffectivenessWords
    )]
    public static partial Regex Ratio { get; }

    [GeneratedRegex(@"\b(100k|100000|100-000)\b")]
    public static partial Regex Per100000 { get; }

    /// <summary>What is measured around people, and is neither a count of them nor of the disease.</summary>
    [GeneratedRegex(WeatherWords + @"|wastewater|abwasser|\b(mobility|distance|ndvi)\b")]
    public static partial Regex Environment { get; }

    /// <summary>A sum or mean over a moving window. Its days overlap, so they do not add up to a week.</summary>
    [GeneratedRegex(
        @"\b(7|14|28)-?(t|d|days?|tage|jours)\b|rolling|moving|smoothed|rullande|gleitend|glissant|m[oó]v[ie]l|\b(avg|average)\b"
    )]
    public static partial Regex Window { get; }

    private const string CoverageWords = @"\b(coverage|uptake|cobertura|couverture|impfquote)\b";

    private const string EffectivenessWords = @"\b(effectiveness|efficacy|efectividad|efetividade|efficacit[ée])\b";

    private const string WeatherWords =
        @"\b(rain|rainfall|precip\w*|temperatur\w*|temp|humid\w*|niederschlag|lluvia|chuva|pluie|humedad|umidade)\b";

    [GeneratedRegex(WeatherWords)]
    private static partial Regex Weather { get; }

    public static Role? RoleIn(string name) =>
        Roles.Where(role => role.Words.IsMatch(name)).Select(role => (Role?)role.Role).FirstOrDefault();

    public static string? TopicIn(string name) => Topics.FirstOrDefault(topic => topic.Words.IsMatch(name)).Topic;
}
