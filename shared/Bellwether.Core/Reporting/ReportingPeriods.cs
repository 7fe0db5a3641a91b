using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Reporting;

/// <summary>
/// The weeks in which CDC's series did not measure what they measure now. Models learn nothing from them.
/// </summary>
internal static class ReportingPeriods
{
    private const int WeeksKept = 8;

    // Hospitals reported voluntarily from May to October 2024.
    private static readonly DateOnly VoluntaryFrom = new(2024, 5, 1);
    private static readonly DateOnly MandatoryAgain = new(2024, 11, 9);

    // Influenza-like illness mostly tracked COVID-19, and the avoidance of clinics, during the pandemic.
    private static readonly DateOnly PandemicFrom = new(2020, 2, 15);
    private static readonly DateOnly PandemicUntil = new(2022, 7, 1);

    // Flu reporting became mandatory during 2021/22, so 2022/23 is its first whole season.
    private static readonly DateOnly FluFrom = new(2022, 8, 6);

    // Until the first Omicron wave had passed, COVID-19 met a population with little immunity, in waves many times
    // today's.
    private static readonly DateOnly CovidFrom = new(2022, 3, 1);

    /// <summary>
    /// What weekly models read: a signal cleaned, without the weeks that are not comparable, and with its newest weeks
    /// corrected for late reports. The newest weeks are kept whatever their period, since a forecast has nothing else
    /// to start from.
    /// </summary>
    public static IReadOnlyDictionary<string, Series> Comparable(
        this Snapshot snapshot,
        string signal,
        bool corrected = true
    ) => snapshot.Remember((nameof(Comparable), signal, corrected), () => snapshot
                .Clean(signal, Step.Week)
                .ToDictionary(
                    pair => pair.Key,
                    pair =>
                    {
                        var (series, source) = (
                            pair.Value.Series,
                            snapshot.Observe(signal, Step.Week)[pair.Key].Source
                        );
                        var current = series.Newest?.AddDays(-7 * WeeksKept);
                        var kept = series.Map(
                            (week, value) => week > current || IsComparable(signal, source, week) ? value : double.NaN
                        );
                        return corrected ? ReportingCorrection.Of(snapshot, signal).Apply(pair.Key, kept) : kept;
                    }
                ));

    public static bool IsComparable(string signal, string source, DateOnly week)
    {
        if (signal == SignalNames.Ili)
        {
            return week < PandemicFrom || week > PandemicUntil;
        }

        if (
            source is not (Sources.Nhsn or Sources.Hubverse)
            || SignalNames.DiseaseOf(signal) is not { } disease
            || signal != SignalNames.AdmissionsOf(disease)
        )
        {
            return true;
        }

        // RSV reporting was not mandatory before November 2024.
        return week >= MandatoryAgain
            || (week < VoluntaryFrom && disease != "rsv" && week >= (disease == "flu" ? FluFrom : CovidFrom));
    }
}
