using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>The sentences on late reports, the observed R, severity and the end.</summary>
internal sealed class OutbreakWords(Language language, Signal signal, Step step)
{
    // A smaller correction is left to the figures.
    private const double LeastCorrection = 0.1;

    public string OfLastWeeks(LastWeeks weeks)
    {
        var (last, to) = (weeks.Last, weeks.To);
        var before =
            weeks.Before.Lower == weeks.Before.Upper
                ? Amount(weeks.Before.Median)
                : language.Say($"about {Amount(weeks.Before.Median):amount}");
        return Amount(last.Lower) == Amount(last.Upper)
            ? language.Say(
                $"{Amount(last.Median):amount} in the 7 days to {to}, against {before} in the 7 days before."
            )
            : language.Say(
                $"{Amount(weeks.Reported):amount} reported so far for the 7 days to {to}. With late reports that "
                    + $"should settle near {language.Estimate(last, signal.Amount):settled}, "
                    + $"against {before} in the 7 days before."
            );
    }

    /// <summary>Null unless the newest value is expected to move by a tenth or more.</summary>
    public string? OfLateReports(Nowcast? newest) =>
        newest is { Lower: { } lower, Upper: { } upper }
        && Math.Abs(newest.Expected - newest.Reported) > LeastCorrection * newest.Expected
        && Amount(newest.Expected) != Amount(newest.Reported)
            ? language.Say(
                $"The {Amount(newest.Reported):amount} reported {language.During(step, newest.Date):when} should "
                    + $"settle near {Amount(newest.Expected):settled} (95% interval {Amount(lower):lower} to "
                    + $"{Amount(upper):upper})."
            )
            : null;

    public string? OfReproduction(DatedEstimate? observed, GenerationInterval? generation) =>
        (observed, generation) is ({ Value: var r, Date: var date }, { MeanDays: var days })
            ? language.Say(
                $"As observed in the 7 days to {date}, R was {language.Estimate(r, TwoPlaces):r}, "
                    + $"if the generation interval is {language.Days(days):days}."
            )
            : null;

    public string? OfDeaths(Severity? deaths) =>
        deaths is { Share: { } share, ToCome: { } toCome }
            ? Phrases.Joined(
                deaths.IsAssumed == true
                    ? language.Say(
                        $"It is assumed, from your profile, "
                            + $"that {language.Localised(Percent(share.Median)):share} of cases die."
                    )
                    : language.Say(
                        $"Of reported cases, {language.Estimate(share, Percent):share} die, "
                            + $"allowing for outcomes that are still due."
                    ),
                language.Say(
                    $"That gives {language.Estimate(toCome.Value, Whole):count} more deaths by {toCome.Date:date}."
                )
            )
            : null;

    public string? OfAdmissions(Severity? admissions) =>
        admissions is { Share: { } share, ToCome: { } toCome }
            ? Phrases.Joined(
                admissions.IsAssumed == true
                    ? language.Say(
                        $"It is assumed, from your profile, "
                            + $"that {language.Localised(Percent(share.Median)):share} of cases are admitted."
                    )
                    : language.Say(
                        $"Of reported cases, {language.Estimate(share, Percent):share} are admitted, "
                            + $"allowing for outcomes that are still due."
                    ),
                language.Say(
                    $"That gives {language.Estimate(toCome.Value, Whole):count} more admissions by {toCome.Date:date}."
                )
            )
            : null;

    public string? OfEnd(Ending? ending) =>
        ending is null
            ? null
            : Phrases.Joined(
                language.Say(
                    $"The last case was {language.During(step, ending.LastCase):when}, "
                        + $"{language.Days(ending.Days):days} before these data end."
                ),
                ending.ChanceOfNoMore is { } chance
                    ? language.Say(
                        $"The chance that the known cases lead to no more is {language.Chance(chance):chance}; "
                            + $"that does not count missed cases, or a new introduction."
                    )
                    : null
            );

    private static string Percent(double share) => $"{Text.Readable(Text.Significant(100 * share, 2))}%";

    private static string Whole(double count) => Text.Readable(Math.Round(count));

    private static string TwoPlaces(double value) => Text.Readable(Math.Round(value, 2));

    private string Amount(double value) => signal.Amount(value, language);
}
