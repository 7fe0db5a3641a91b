using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Languages;
using Bellwether.Core.Nowcasting;
using Bellwether.Core.Outbreaks;
using Bellwether.Core.Profiles;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Pipeline.Queries;

internal sealed record NowcastRow(
    string Location,
    DateOnly Date,
    double Reported,
    double Expected,
    Quantiles Quantiles
);

/// <summary>Where each period that may still change is expected to settle.</summary>
/// <param name="ReleasesCompared">How many earlier releases it learnt from.</param>
internal sealed record NowcastView(
    DatasetName Dataset,
    string Target,
    Step Step,
    DateOnly AsOf,
    bool Simulated,
    int ReleasesCompared,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<double> Levels,
    IReadOnlyList<NowcastRow> Nowcasts,
    string? Next = null
);

/// <param name="Date">The last day of onset that it reads.</param>
/// <param name="Lower">With <paramref name="Upper"/>, its 90% interval.</param>
internal sealed record ReproductionRow(string Location, DateOnly Date, double Median, double Lower, double Upper);

/// <summary>R as it was observed, in each period with cases enough.</summary>
internal sealed record ReproductionView(
    DatasetName Dataset,
    string Target,
    Step Step,
    DateOnly AsOf,
    bool Simulated,
    GenerationInterval Generation,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ReproductionRow> Estimates,
    string? Next = null
);

/// <summary>What can be said of a signal with no model.</summary>
internal static class OutbreakQueries
{
    /// <summary>
    /// The target that was named; or the only signal that measures disease, or the only one of cases.
    /// </summary>
    public static string TargetIn(Snapshot snapshot, string? target)
    {
        var all = Diseases.In(snapshot);
        var cases = all.Where(name => snapshot.Catalog[name].Role == Role.Cases).ToList();
        var name = target
            ?? (
                all is [var only] ? only
                : cases is [var ofCases] ? ofCases
                : null
            )
            ?? throw BellwetherException.WrongCall("target", $"Name a target: {string.Join(", ", all)}.");
        snapshot.Require(name, "target");
        return name;
    }

    public static NowcastView Nowcasts(Snapshot snapshot, string target, Step step, IReadOnlyList<string> locations)
    {
        var signal = snapshot.Catalog[target];
        var nowcaster = NowcasterOf(snapshot, target, step, locations);
        string[] warnings = nowcaster switch
        {
            null when !snapshot.Signals.Contains(target) || signal.Measure == Measure.Total =>
            [
                $"{target} comes as a running total, which gets no nowcast. Its newest values may be incomplete.",
            ],
            null => [$"No earlier release shows how {target} is revised, so its newest values may be incomplete."],
            { IsAssumed: true } => [nowcaster.Warning()],
            { OpenLags: 0 } =>
            [
                $"Recent releases of {target} have not been revised, so no value is expected to change.",
            ],
            _ => [],
        };
        var rows =
            from location in locations.AsParallel().AsOrdered()
            from period in snapshot.OpenPeriodsOf(target, step, location)
            select new NowcastRow(
                location,
                period.Date,
                period.Reported,
                signal.Rounded(period.Expected),
                Quantiles.Of(period.Draws).Map(signal.Rounded)
            );
        var (dataset, releases) = (
            snapshot.Dataset,
            nowcaster is { IsAssumed: false } ? nowcaster.Triangle.Releases.Count : 0
        );
        return new(
            dataset.Name,
            target,
            step,
            snapshot.AsOf,
            dataset.Simulated,
            releases,
            warnings,
            Quantiles.Levels,
            [.. rows]
        );
    }

    /// <param name="generation">Written <c>MEAN,SD</c>, in days; null for the disease's own.</param>
    public static ReproductionView Reproduction(
        Snapshot snapshot,
        string target,
        Step step,
        IReadOnlyList<string> locations,
        string? generation
    )
    {
        var signal = snapshot.Catalog[snapshot.Catalog.CountOf(target)];
        if (signal.Measure != Measure.Count)
        {
            throw BellwetherException.BadData(
                $"R needs counts of new events, and {target} is a {signal.Measure.Name()}."
            );
        }

        var interval = GenerationOf(snapshot, signal, generation);
        List<ReproductionRow> rows =
        [
            .. from location in locations.AsParallel().AsOrdered()
            from r in new ReproductionHistory(snapshot, signal.Name, step, location, interval).All()
            select new ReproductionRow(location, r.Date, r.Value.Median, r.Value.Lower, r.Value.Upper),
        ];
        List<string> lacking = [.. locations.Except(rows.Select(row => row.Location))];
        string?[] warnings =
        [
            NowcasterOf(snapshot, signal.Name, step, locations) is { IsAssumed: true } assumed
                ? $"The last {Text.Count(assumed.OpenLags, "day")} are taken to be incomplete, and have no R."
                : null,
            lacking.Count > 0
                ? $"No R for {Language.English.Some(lacking)}: it takes a generation of history, and "
                    + $"{ReproductionHistory.FewestCases} cases in a window."
                : null,
        ];
        var dataset = snapshot.Dataset;
        return new(
            dataset.Name,
            signal.Name,
            step,
            snapshot.AsOf,
            dataset.Simulated,
            interval,
            [.. warnings.OfType<string>()],
            rows
        );
    }

    /// <param name="given">Written <c>MEAN,SD</c>, in days; null for the disease's own.</param>
    public static GenerationInterval GenerationOf(Snapshot snapshot, Signal signal, string? given) =>
        given is not null
            ? GenerationOf(given)
            : snapshot.Profile.Knowledge.GenerationOf(signal)
                ?? throw BellwetherException.WrongCall(
                    "generation",
                    $"The generation interval of {signal.Name} is not known. Give it as generation MEAN,SD in "
                        + $"days, or name the "
                        + $"disease: bellwether signals {snapshot.Dataset.Name} --set {signal.Name}.disease=NAME"
                );

    private static Nowcaster? NowcasterOf(
        Snapshot snapshot,
        string target,
        Step step,
        IReadOnlyList<string> locations
    ) =>
        locations
            .Select(location => snapshot.NowcasterFor(target, step, location))
            .FirstOrDefault(each => each is not null);

    private static GenerationInterval GenerationOf(string text)
    {
        var days = text.Split(',')
            .Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : double.NaN
            );
        return days.ToList() is [> 0 and < 365 and var mean, > 0 and < 365 and var deviation]
            ? new(mean, deviation)
            : throw BellwetherException.WrongCall(
                "generation",
                $"A generation interval is its mean and standard deviation in days, as in 6,3; not '{text}'."
            );
    }
}
