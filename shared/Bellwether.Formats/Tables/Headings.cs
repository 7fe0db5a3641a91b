using System.Text.RegularExpressions;
using Bellwether.Core;

namespace Bellwether.Formats.Tables;

/// <summary>
/// What a column's heading says that it holds. Patterns are matched against the heading in lower case with hyphens.
/// </summary>
internal static partial class Headings
{
    // These exact headings settle a column's role, the first before the rest, whatever else the table has.
    public static readonly string[] Location = ["fips", "cnty_fips", "county_fips", "polygon_id", "location", "code"];
    public static readonly string[] Date = ["date", "target_end_date", "week_ending", "week_end", "ds"];
    public static readonly string[] Signal = ["target", "signal"];
    public static readonly string[] Value = ["observation", "value"];
    public static readonly string[] Name = ["name", "location_name"];
    public static readonly string[] Parent = ["parent", "parent_code", "parent_location"];
    public const string AsOf = "as-of";

    [GeneratedRegex(@"date|datum|fecha|^data\b|^(day|tag|jour|d[ií]a|time|(time-)?period)$")]
    public static partial Regex DateLike { get; }

    [GeneratedRegex(
        @"week|woche|semaine|semana|settimana|vecka|viikko|tydzie|týden|tyden|minggu|недел|[週周]"
            + @"|^(wk|kw|ew|se|w-[ec]|uke|uge)$"
    )]
    public static partial Regex Week { get; }

    [GeneratedRegex(
        @"^((epi|mmwr|iso|cdc|calendar|report|reporting|surveillance)-?)?(year|yr)$|jahr$|年份$"
            + @"|^(année|annee|año|anio|ano|anno|jaar|år|rok|vuosi|tahun|год|年)$"
    )]
    public static partial Regex Year { get; }

    [GeneratedRegex(@"\b(month|monat|mois|mes|mês|mese|maand)\b|yearmonth|monat$")]
    public static partial Regex Month { get; }

    [GeneratedRegex(@"^(day|tag|jour|d[ií]a|giorno|dag)$")]
    public static partial Regex Day { get; }

    /// <summary>The day on which a row's figure was published.</summary>
    [GeneratedRegex(
        @"^(issue|version|vintage|datenstand|stand|data-as-of|as-of-date|asof"
            + @"|(issue|version|report(ed|ing)?|release|publication|published|snapshot|extract)-?(date|on)"
            + @"|date-(of-)?(issue|report|reported|release|publication|published))$"
    )]
    public static partial Regex Release { get; }

    /// <summary>What divides the people of one place.</summary>
    [GeneratedRegex(
        @"^(age|âge|alter|edad|idade|età|eta|leeftijd)(-?(group|grp|band|range|class|cat|category|years?|gruppe))?s?$"
            + @"|^(alters(gruppe|klasse)|(grupo|classe|faixa|fascia|tranche)-.*(edad|age|âge|et[aá]\w*)(-\w+)?)$"
            + @"|年齡|年齢|性別"
            + @"|\b(sex|gender|sexe|sexo|sesso|geschlecht|race|ethnicity|stratum|subgroup)$"
    )]
    public static partial Regex Stratum { get; }

    [GeneratedRegex(@"(\b|week)end(ing|ed|s|date)?\b|^w-e$")]
    public static partial Regex WeekEnd { get; }

    [GeneratedRegex(@"start|begin|commenc|week-?of|^w-c$")]
    public static partial Regex WeekStart { get; }

    [GeneratedRegex(@"mmwr|epi|cdc|^ew$")]
    public static partial Regex MmwrWeek { get; }

    /// <summary>Numbers that say when or where a row is, or count the rows, and are no signal.</summary>
    [GeneratedRegex(
        @"^(((epi|mmwr|iso|cdc|calendar|report)-?)?(year|month|day|week|wk|yearweek)(-?(no|num|number))?"
            + @"|version|issue|quarter|season|id|objectid|fid|row|index|unnamed-\d+|lat|latitude|lon"
            + @"|long|longitude|(period|organisationunit|data)(id|code))$"
            + @"|fips|geoid|-(code|id)$|^(codice|c[oó]digo|cod|code)-"
    )]
    public static partial Regex Bookkeeping { get; }

    [GeneratedRegex(@"fips|geoid")]
    public static partial Regex UsCode { get; }

    /// <summary>Places that other places lie in.</summary>
    [GeneratedRegex(@"\b(state|province|country|nation|bundesland|estado|pays|pa[ií]s)(name)?\b")]
    public static partial Regex WidePlace { get; }

    [GeneratedRegex(
        @"\b(location|county|parish|borough|region|région|región|district|jurisdiction|area|geo"
            + @"|geography|municipality|municipio|city|town|ward"
            + @"|zone|zip|zipcode|postcode|site|place|facility|clinic|landkreis|kreis|département"
            + @"|departement|comuna|canton|prefecture"
            + @"|governorate|regione|provincia|oblast|gemeente|kommune|departamento"
            + @"|loc|dep|uf|phu|lga|organisationunit|orgunit)(name|code)?\b"
    )]
    public static partial Regex Place { get; }

    [GeneratedRegex(
        @"^(disease|pathogen|condition|virus|illness|indicator|measure|metric|variable|outcome|series)(-name)?$"
    )]
    public static partial Regex SignalLike { get; }

    [GeneratedRegex(
        @"^((total|county|state|estimated|resident)-)?(pop|popdata\d*|population|(anz\w*)?einwohner"
            + @"|bevölkerung|población|poblacion|população)"
            + @"(-(size|total|est|estimate|\d{4}))*$"
    )]
    public static partial Regex Population { get; }

    [GeneratedRegex(@"note|comment|remark|status|flag|source|season")]
    public static partial Regex Remark { get; }

    /// <summary>Words for what is counted, which tell a column of a signal from that of a place.</summary>
    [GeneratedRegex(
        @"case|death|admi|hosp|count\b|counts|\brate|percent|pct|share|test|positiv|visit|value|confirm"
            + @"|inciden|cumul|\bnew-?(?!york|jersey|mexico|hamp|zeal)"
            + @"|\b(flu|influenza|covid|rsv|ili|icu|measles|dengue|mpox|pertussis|malaria|cholera|fälle|casos|cas)\b"
    )]
    public static partial Regex Quantity { get; }

    /// <summary>A heading for numbered weeks that says what some words say of their calendar.</summary>
    public static string WeekHeadingFor(string words) =>
        Text.Hyphenated(words).Split('-') is var all && all.Any(word => word is "iso" or "kw" || word.Contains("woche"))
            ? "iso week"
        : all.Any(word => word is "mmwr" or "cdc" or "ew" or "se" || word.StartsWith("epi", StringComparison.Ordinal))
            ? "epi week"
        : "week";

    /// <summary>Whether a label names a kind of place, as "County" and "Health zone" do, and no place.</summary>
    public static bool IsKindOfPlace(string label) =>
        Text.Hyphenated(label)
            .Split('-')
            .All(word =>
                Place.Match(word).Value == word
                || WidePlace.Match(word).Value == word
                || word
                    is "national"
                        or "regional"
                        or "health"
                        or "local"
                        or "authority"
                        or "level"
                        or "utla"
                        or "ltla"
                        or "nhs"
                        or "hhs"
                        or "provincial"
            );

    public static bool IsFamiliar(string heading) =>
        Text.Hyphenated(heading) is var key
        && heading is not ['(' or '[', ..]
        && key.Length < 40
        && new[] { DateLike, Week, Year, UsCode, WidePlace, Place, Population, Quantity }.Any(pattern =>
            pattern.IsMatch(key)
        );
}
