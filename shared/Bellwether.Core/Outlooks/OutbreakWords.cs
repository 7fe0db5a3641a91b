using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Profiles;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Outlooks;

/// <summary>The sentences on late reports, the observed R, severity and the end.</summary>
internal static class OutbreakWords
{
    // A smaller correction is left to the figures.
    private const double LeastCorrection = 0.1;

    public static string Of(this Estimate estimate, Func<double, string> amount) =>
        $"{amount(estimate.Median)} (90% interval {amount(estimate.Lower)} to {amount(estimate.Upper)})";

    public static string Of(this LastWeeks weeks, Signal signal)
    {
        var (last, before) = (weeks.Last, weeks.Before);
        var against =
            $"{(before.Lower == before.Upper ? "" : "about ")}{signal.Amount(before.Median)} in the 7 days before";
        return signal.Amount(last.Lower) == signal.Amount(last.Upper)
            ? $"{signal.Amount(last.Median)} in the 7 days to {weeks.To.Iso()}, against {against}"
            : $"{signal.Amount(weeks.Reported)} reported so far for the 7 days to {weeks.To.Iso()}. With late reports "
                + $"that should settle near {last.Of(signal.Amount)}, against {against}";
    }

    /// <summary>Null unless the newest value is expected to move by a tenth or more.</summary>
    public static string? OfLateReports(Nowcast? newest, Signal signal, Step step) =>
        newest is { Lower: { } lower, Upper: { } upper }
        && Math.Abs(newest.Expected - newest.Reported) > LeastCorrection * newest.Expected
        && signal.Amount(newest.Expected) != signal.Amount(newest.Reported)
            ? $"The {signal.Amount(newest.Reported)} reported {step.Rules().During(newest.Date)} should settle near "
                + $"{signal.Amount(newest.Expected)} (95% interval {signal.Amount(lower)} to {signal.Amount(upper)})."
            : null;

    public static string? OfReproduction(DatedEstimate? observed, GenerationInterval? generation) =>
        (observed, generation) is ({ Value: var r }, { MeanDays: var days })
            ? $"As observed in the 7 days to {observed!.Date.Iso()}, R was {r.Of(TwoPlaces)}, if the generation "
                + $"interval is {Text.Readable(days)} days."
            : null;

    /// <param name="verb">Such as "die".</param>
    /// <param name="noun">Such as "deaths".</param>
    public static string? OfSeverity(Severity? severity, string verb, string noun)
    {
        if (severity is not { Share: { } share, ToCome: { } toCome })
        {
            return null;
        }

        var opening =
            severity.IsAssumed == true
                ? $"It is assumed, from your profile, that {Percent(share.Median)} of cases {verb}."
                : $"Of reported cases, {share.Of(Percent)} {verb}, allowing for outcomes that are still due.";
        return $"{opening} That gives {toCome.Value.Of(Whole)} more {noun} by {toCome.Date.Iso()}.";
    }

    public static string? OfEnd(Ending? ending, Step step)
    {
        if (ending is null)
        {
            return null;
        }

        var since =
            $"The last case was {step.Rules().During(ending.LastCase)}, {ending.Days} days before these data end.";
        return ending.ChanceOfNoMore is { } chance
            ? $"{since} The chance that the known cases lead to no more is {OutlookWords.Chance(chance)}; that does "
                + "not count missed cases, or a new introduction."
            : since;
    }

    private static string Percent(double share) => $"{Text.Readable(Text.Significant(100 * share, 2))}%";

    private static string Whole(double count) => Text.Readable(Math.Round(count));

    private static string TwoPlaces(double value) => Text.Readable(Math.Round(value, 2));
}
