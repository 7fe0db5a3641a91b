using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats.Pathogens;
using Bellwether.Formats.Profiles;

namespace Bellwether.Formats.Describing;

/// <summary>Guesses what a signal is from its name and values. Nothing past the readers looks inside a name.</summary>
internal static class SignalGuesser
{
    /// <param name="said">What the user said the values are.</param>
    public static IReadOnlyList<Signal> Describe(IEnumerable<Release> releases, ValuesAre? said = null) =>
        [
            .. releases
                .OfType<SeriesRelease>()
                .GroupBy(release => release.Signal)
                .Select(signal =>
                    Describe(signal.Key, [.. signal.MaxBy(release => release.Vintage.Date)!.Series.Values], said)
                ),
        ];

    /// <summary>Whether a name alone says that its values are no numbers of people.</summary>
    public static bool NamesRatio(string name) =>
        !SignalNames.IsTotal(name)
        && (
            SignalWords.Percent.IsMatch(name)
            || SignalWords.Proportion.IsMatch(name)
            || SignalWords.Ratio.IsMatch(name)
            || SignalWords.Environment.IsMatch(name)
            || name.Split('-').Contains(UsRespiratory.Ili)
        );

    public static bool NamesEdShare(string name) => name.EndsWith("-ed-share", StringComparison.Ordinal);

    public static Signal Describe(string name, IReadOnlyList<Series> series, ValuesAre? said)
    {
        var values = series.SelectMany(each => each.Known).Select(point => point.Value);
        var disease = KnownDiseases.In(name);
        var role =
            name == UsRespiratory.Ili
                ? Role.ClinicShare
                : SignalWords.RoleIn(SignalNames.CountOf(name)) ?? (disease is null ? Role.Other : Role.Cases);
        var isMoving = SignalWords.Window.IsMatch(name) && series.Any(each => each.Step == Step.Day);
        // ILI alone is a share of visits. With other words, and in whole numbers, it is a count.
        var isCountOfIli =
            name != UsRespiratory.Ili
            && !NamesRatio(name.Replace(UsRespiratory.Ili, ""))
            && values.All(double.IsInteger);
        var isRatio = ((NamesRatio(name) && !isCountOfIli) || isMoving) && said != ValuesAre.New;
        var ceiling = isRatio ? CeilingOf(name, values) : null;
        var isCensus =
            role is Role.Hospitalized or Role.InIcu or Role.Ventilated
            && said != ValuesAre.New
            && !name.Split('-').Contains("new");
        var measure =
            SignalNames.IsTotal(name) ? Measure.Total
            : name == SignalCatalog.CaseRise ? Measure.Rise
            : ceiling is not null ? Measure.Share
            : isRatio ? Measure.Rate
            : isCensus ? Measure.Census
            : Measure.Count;
        return new(name, measure, RoleAs(measure, role))
        {
            Unit = UnitOf(name, ceiling),
            Ceiling = ceiling,
            Disease = disease,
            Topic = SignalWords.TopicIn(name),
            OtherForm = SignalNames.OtherFormOf(name, measure),
        };
    }

    // Patients who are counted as they arrive are admissions, and no census.
    private static Role RoleAs(Measure measure, Role role) =>
        (measure, role) switch
        {
            (Measure.Count or Measure.Total, Role.Hospitalized) => Role.Admissions,
            (Measure.Count or Measure.Total, Role.InIcu or Role.Ventilated or Role.ClinicShare) => Role.Other,
            (Measure.Share or Measure.Rate, Role.Tests) or (Measure.Rise, _) => Role.Other,
            _ => role,
        };

    // A change in percent may be above 100 or below 0, so a bound holds only if the values have kept within it.
    private static double? CeilingOf(string name, IEnumerable<double> values)
    {
        double? bound =
            SignalWords.Percent.IsMatch(name) || name == UsRespiratory.Ili ? 100
            : SignalWords.Proportion.IsMatch(name) ? 1
            : null;
        return bound is not null && values.All(value => value <= bound) ? bound : null;
    }

    private static string? UnitOf(string name, double? ceiling) =>
        ceiling == 1 ? "proportion"
        : ceiling == 100 || SignalWords.Percent.IsMatch(name) ? "percent"
        : SignalWords.Per100000.IsMatch(name) ? "per 100,000"
        : null;
}
