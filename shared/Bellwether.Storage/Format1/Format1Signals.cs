using Bellwether.Core.Signals;

namespace Bellwether.Storage.Format1;

/// <summary>
/// Format 1 stored no descriptions: a signal's name said what it was. These are its rules, which must never change.
/// They are applied as a store is read, so nothing is rewritten and there is no migration to interrupt.
/// </summary>
internal static class Format1Signals
{
    private const string TotalPrefix = "cumulative-";

    private static readonly string[] Diseases = ["flu", "covid", "rsv"];
    private static readonly string[] PercentWords = ["percent", "percentage", "pct"];
    private static readonly string[] ShareWords = ["share", "proportion", "fraction"];
    private static readonly string[] RateWords =
        "rate positivity prevalence 100k 100000 capita million index distance mobility policy ili".Split(' ');

    private static readonly Dictionary<string, Role> Roles = new()
    {
        ["cases"] = Role.Cases,
        ["deaths"] = Role.Deaths,
        ["recovered"] = Role.Recovered,
        ["tests"] = Role.Tests,
        ["hospitalized"] = Role.Hospitalized,
        ["in-icu"] = Role.InIcu,
        ["ventilated"] = Role.Ventilated,
        ["mobility"] = Role.Mobility,
        ["ili"] = Role.ClinicShare,
    };

    private static readonly (string Topic, string Words)[] Topics =
    [
        ("testing", "tests negatives facilities providers"),
        ("mobility", "mobility retail grocery parks transit workplaces residential home"),
        ("exposure", "exposure"),
        ("surveys", "survey"),
        ("policies", "policy"),
        ("line-list", "cases deaths positives icu ventilated recovered hospitalized admissions admission cli"),
    ];

    public static Signal Describe(string name)
    {
        var words = name.Split('-');
        var isTotal = name.StartsWith(TotalPrefix, StringComparison.Ordinal);
        var counts = isTotal ? name[TotalPrefix.Length..] : name;
        double? ceiling =
            words.Any(PercentWords.Contains) || name == "ili" ? 100
            : words.Any(ShareWords.Contains) ? 1
            : null;
        var measure = name switch
        {
            SignalCatalog.CaseRise => Measure.Rise,
            "hospitalized" or "in-icu" or "ventilated" => Measure.Census,
            _ when isTotal => Measure.Total,
            _ when ceiling is not null => Measure.Share,
            _ when words.Any(RateWords.Contains) || name.Contains("per-100", StringComparison.Ordinal) => Measure.Rate,
            _ => Measure.Count,
        };
        return new(name, measure, RoleOf(counts))
        {
            Ceiling = ceiling,
            Unit = ceiling switch
            {
                100 => "percent",
                1 => "proportion",
                _ => null,
            },
            Disease = Diseases.FirstOrDefault(words.Contains),
            Topic = Topics.FirstOrDefault(topic => topic.Words.Split(' ').Any(words.Contains)).Topic,
            OtherForm = measure switch
            {
                Measure.Total => counts,
                Measure.Count => TotalPrefix + name,
                _ => null,
            },
        };
    }

    private static Role RoleOf(string name) =>
        name switch
        {
            _ when Roles.TryGetValue(name, out var role) => role,
            _ when name.EndsWith("-ed-share", StringComparison.Ordinal) => Role.EdShare,
            _ when name.StartsWith("policy-", StringComparison.Ordinal) => Role.Policy,
            _ when name.Split('-').Contains("admissions") => Role.Admissions,
            _ => Role.Other,
        };
}
