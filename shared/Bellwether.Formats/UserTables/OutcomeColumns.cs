using System.Text.RegularExpressions;
using Bellwether.Core;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.UserTables;

/// <summary>The columns of a line list that say whether a case died or was admitted, and when.</summary>
/// <param name="Signal">The name of its counts.</param>
/// <param name="OwnDate">A column that is filled only where it happened.</param>
/// <param name="Flag">A column of yes and no.</param>
/// <param name="Outcome">A column that names each case's outcome, with <paramref name="OutcomeDate"/> its date.</param>
internal sealed partial record OutcomeColumns(
    string Signal,
    int? OwnDate,
    int? Flag,
    int? Outcome = null,
    int? OutcomeDate = null
)
{
    public bool HasDates => (OwnDate ?? OutcomeDate) is not null;

    public IEnumerable<int> Columns => new[] { OwnDate, Flag, Outcome, OutcomeDate }.OfType<int>();

    [GeneratedRegex(
        @"death|dead|\bdied|deceased|fatal|verstorb|\btod|sterbe|muert|fallec|defunci|[oó]bito|\bmorte?\b|d[ée]c[èeé][sd]"
    )]
    private static partial Regex Death { get; }

    [GeneratedRegex(@"admi(ss|tt|s[ií])|hospitali[sz]|\bhosp\b|ingreso|interna[çcd]|ricover|aufnahme")]
    private static partial Regex Admission { get; }

    [GeneratedRegex(@"outcome|desenlace|evolu[cçt]|\bissue\b|ausgang|esito|(final|vital|current)-status|^status$")]
    private static partial Regex AnyOutcome { get; }

    [GeneratedRegex(@"discharg|recover|\balta\b|sortie|gu[ée]ri|entlass|burial|funeral|isolat|vacc|vacun")]
    private static partial Regex OtherEvent { get; }

    [GeneratedRegex(@"^(1|y|yes|true|s[ií]|sim|oui|ja)$")]
    private static partial Regex Yes { get; }

    /// <summary>Whether a heading dates something that befell a case, and so not its report.</summary>
    public static bool DatesAnEvent(string key) =>
        Death.IsMatch(key) || Admission.IsMatch(key) || AnyOutcome.IsMatch(key) || OtherEvent.IsMatch(key);

    /// <param name="dates">The columns of dates, but for the one that cases are counted by.</param>
    public static List<OutcomeColumns> In(Table table, IReadOnlyList<int> dates)
    {
        var outcome = table
            .Columns.Where(column => AnyOutcome.IsMatch(table.Keys[column]) && table.Survey[column].IsText)
            .FirstOrNull();
        var isOfDeath = outcome is { } named && table.Survey[named].Labels.Any(SaysDied);
        OutcomeColumns[] all =
        [
            new(
                SignalNames.Deaths,
                DateOf(Death),
                FlagOf(Death),
                isOfDeath ? outcome : null,
                isOfDeath ? DateOf(AnyOutcome) : null
            ),
            new(SignalNames.Admissions, DateOf(Admission), FlagOf(Admission)),
        ];
        return [.. all.Where(each => each.Columns.Any())];

        int? DateOf(Regex words) =>
            dates
                .Where(column => words.IsMatch(table.Keys[column]) && !OtherEvent.IsMatch(table.Keys[column]))
                .FirstOrNull();

        int? FlagOf(Regex words) =>
            table
                .Columns.Where(column => words.IsMatch(table.Keys[column]) && !table.Keys[column].Contains("icu"))
                .Where(column =>
                    table.Survey[column] is { IsNumeric: true, Least: >= 0, Most: 1 }
                    || (table.Survey[column].IsText && table.Survey[column].Labels.Any(SaysYes))
                )
                .FirstOrNull();
    }

    /// <summary>Whether it befell the current row's case, and when if the row says.</summary>
    public (bool Happened, DateOnly? Date) Read(Table table)
    {
        var date = OwnDate is { } own ? table.DateOrNullAt(own) : null;
        var isSaid =
            (Flag is { } flag && SaysYes(table.TextAt(flag)))
            || (Outcome is { } outcome && SaysDied(table.TextAt(outcome)));
        return (
            isSaid || date is not null,
            date ?? (isSaid && OutcomeDate is { } dated ? table.DateOrNullAt(dated) : null)
        );
    }

    private static bool SaysYes(string text) => Yes.IsMatch(text.ToLowerInvariant());

    private static bool SaysDied(string text) =>
        Text.Hyphenated(text) is var words
        && Death.IsMatch(words)
        && !words.Split('-').Intersect(["no", "not", "non", "nicht"]).Any();
}
