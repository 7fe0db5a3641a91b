using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Pooled;

namespace Bellwether.Training.Pooled;

/// <summary>One series, location and week.</summary>
/// <param name="Changes">The change in z after each step; NaN where it is not known.</param>
/// <param name="Weight">How often it is drawn, relative to the others.</param>
/// <param name="AsReleased">
/// Whether its inputs are those of the release in which its week was the newest, and so as rough as a live forecast's.
/// </param>
internal sealed record TrainingRow(
    float[] Features,
    float[] Changes,
    DateOnly Week,
    double Weight,
    bool IsTarget,
    bool AsReleased
);

/// <summary>
/// Makes the rows: one for each week of each pooled signal, and for the target one more from each of its past releases.
/// </summary>
internal sealed class TrainingRows(Snapshot snapshot, string target, PooledSettings settings)
{
    private const int ReleasesUsed = 60;

    public IReadOnlyList<string> Signals { get; } =
    [
        .. new[] { target }.Union(
            settings.Pool?.Where(signal => snapshot.Require(signal, "signal").Count > 0)
                ?? Usual.Where(signal => snapshot.StepsOf(signal).Count > 0)
        ),
    ];

    private static IEnumerable<string> Usual =>
        [
            .. SignalNames.Diseases.Select(SignalNames.AdmissionsOf),
            .. SignalNames.Diseases.Select(SignalNames.EdShareOf),
            SignalNames.Ili,
        ];

    public List<TrainingRow> Build()
    {
        var released = snapshot
            .ReleasesOf(target)
            .Where(release => release.Vintage.Date < snapshot.AsOf)
            .GroupBy(release => release.Newest, release => release.Vintage.Date!.Value)
            .Select(week => week.Min())
            .Distinct()
            .Order()
            .TakeLast(ReleasesUsed);
        IEnumerable<Func<IEnumerable<TrainingRow>>> parts =
        [
            .. Signals.Select(signal => (Func<IEnumerable<TrainingRow>>)(() => Settled(signal))),
            .. released.Select(date => (Func<IEnumerable<TrainingRow>>)(() => AsReleased(snapshot.Earlier(date)))),
        ];
        return
        [
            .. parts
                .AsParallel()
                .AsOrdered()
                .SelectMany(part => part().Where(row => row.Changes.Any(float.IsFinite)).ToList()),
        ];
    }

    private IEnumerable<TrainingRow> Settled(string signal)
    {
        var panel = Panel.Of(snapshot, signal, settings.Correction);
        return from pair in panel.Tracks
            from point in pair.Value.Z.Known.Skip(PooledForecaster.FewestWeeks - 1)
            where !double.IsNaN(pair.Value.Z[point.Date.AddDays(-14)])
            select Row(snapshot, panel, pair.Key, point.Date, week => pair.Value.Z[week], asReleased: false);
    }

    private IEnumerable<TrainingRow> AsReleased(Snapshot then)
    {
        var (panel, now) = (
            Panel.Of(then, target, settings.Correction),
            snapshot.Comparable(target, settings.Correction)
        );
        return from pair in panel.Tracks
            let week = pair.Value.Z.Newest!.Value
            where
                then.AsOf.DaysSince(week) < 14
                && now.ContainsKey(pair.Key)
                && pair.Value.Z.Count >= PooledForecaster.FewestWeeks
            select Row(then, panel, pair.Key, week, later => pair.Value.ToZ(now[pair.Key][later]), asReleased: true);
    }

    private TrainingRow Row(
        Snapshot source,
        Panel panel,
        string location,
        DateOnly week,
        Func<DateOnly, double> zOn,
        bool asReleased
    )
    {
        var (features, changes) = (new float[PooledFeatures.Count], new float[PooledBlend.Steps]);
        var companion = settings.Companion ? Panel.CompanionOf(panel.Signal) : null;
        PooledFeatures.Write(
            panel,
            companion is null ? null : Panel.Of(source, companion, settings.Correction),
            location,
            week,
            features
        );
        for (var step = 1; step <= changes.Length; step++)
        {
            changes[step - 1] = (float)(zOn(week.AddDays(step * Step.Week.Days())) - panel.Tracks[location].Z[week]);
        }

        return new(features, changes, week, WeightOf(panel, week), panel.Signal == target, asReleased);
    }

    // The nearer a series is to the target, the more it counts. ILINet counts for much, because it alone has seen many
    // seasons. Flu and RSV barely circulate in summer, when their changes are noise.
    private double WeightOf(Panel panel, DateOnly week)
    {
        var (disease, wanted) = (
            panel.Signal == SignalNames.Ili ? "flu" : SignalNames.DiseaseOf(panel.Signal),
            SignalNames.DiseaseOf(target)
        );
        var kind =
            panel.Signal == target ? 2
            : panel.Signal == SignalNames.Ili
                ? wanted == "flu" ? 2.5
                    : 1
            : (panel.IsCount ? 2 : 1) * (disease == wanted ? 1 : 0.5);
        return kind * (disease is "flu" or "rsv" && week.Month is >= 6 and <= 8 ? 0.2 : 1);
    }
}
