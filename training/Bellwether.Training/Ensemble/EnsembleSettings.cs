using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Pooled;
using Bellwether.Models.Prior;
using Bellwether.Models.Seasonal;
using Bellwether.Models.Seir;
using Bellwether.Training.Pooled;
using Bellwether.Training.Seir;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Ensemble;

/// <param name="Start">Its weight before any score is known, relative to the others'.</param>
/// <param name="Settings">Its own, which are given as <c>pooled.networks=8</c>.</param>
/// <param name="IsNamed">Whether the user asked for it, and so is told if it cannot be trained.</param>
internal sealed record MemberPlan(
    string Model,
    double Start,
    IReadOnlyDictionary<string, string> Settings,
    bool IsNamed
);

/// <summary>Every setting of the model, with its default and range.</summary>
internal sealed class EnsembleSettings(TrainingTask task)
{
    // Where its rates are borrowed, or were never tried by day, seir has a tenth of a share until its record earns
    // more.
    private const double UnprovenStart = 0.1;

    private static readonly string[] Usual =
    [
        PooledModel.Id,
        AdaptedModel.Id,
        PriorModel.Id,
        SeasonalModel.Id,
        SeirModel.Id,
    ];

    public IReadOnlyList<MemberPlan> Members { get; } = MembersOf(task);

    /// <summary>The last horizon; null for the usual one by week or month.</summary>
    public int? Horizon { get; } = task.Step == Step.Day ? task.Settings.Whole("horizon", 14, 1, 90) : task.Horizon;

    /// <summary>
    /// How many weeks, or months, the record covers; 0 keeps the starting weights. A year holds every part of a wave.
    /// By month one year has too few rounds, and by day a quarter has as many forecasts as a year of weeks.
    /// </summary>
    public int Rounds { get; } =
        task.Settings.Whole(
            "weeks",
            task.Step switch
            {
                Step.Day => 13,
                Step.Week => 52,
                _ => 36,
            },
            0,
            520
        );

    /// <summary>Whether a weekly forecast allows for the moving holidays that show in its data.</summary>
    public bool Holidays { get; } = task.Step == Step.Week && task.Settings.Flag("holidays", true);

    /// <summary>
    /// The starting widths count for this many rounds of the record: a year, since widths vary with the wave.
    /// </summary>
    public double PriorRounds { get; } = task.Settings.Number("prior-rounds", 52, 0.1, 1000);

    /// <summary>
    /// The starting factor on the outermost quantiles. A mean of quantiles has thinner tails than the members'
    /// disagreement warrants. It was chosen on nine seasons of forecast hubs.
    /// </summary>
    public double PriorTail { get; } = task.Settings.NumberOrAuto("prior-tail", 0.5, 2) ?? 1.05;

    private static List<MemberPlan> MembersOf(TrainingTask task)
    {
        var named = task.Settings.Names("members");
        var plans =
            from name in named?.Select(name => Checked(name, task))
                ?? Usual.Where(name => ModelCatalog.Named(name).Steps.Contains(task.Step))
            let given = task.Settings.NumberOrAuto($"prior-{name}", 0.001, 1)
            let own = AsMember(name, task.Settings.Under($"{name}."))
            let isAsked = named is not null || given is not null
            where isAsked || name != SeirModel.Id || SeirSuits(task)
            select new MemberPlan(
                name,
                given ?? (name == SeirModel.Id && !IsProven(task) ? UnprovenStart : 1),
                own,
                isAsked
            );
        return [.. plans];
    }

    private static Dictionary<string, string> AsMember(string name, IReadOnlyDictionary<string, string> given) =>
        given
            .UnionBy(name == PooledModel.Id ? [new(PooledSettings.WidenKey, "false")] : [], pair => pair.Key)
            .ToDictionary();

    private static bool IsProven(TrainingTask task) =>
        RateSource.For(task) is { IsBorrowed: false } rates && (task.Step != Step.Day || rates.IsPapers);

    // It needs populations. By week it rests on one pathogen's assumed rates, and admissions for a syndrome are of
    // many.
    private static bool SeirSuits(TrainingTask task)
    {
        var target = task.Snapshot.Catalog[task.Target];
        var isOfItsKind =
            task.Step == Step.Week
                ? target is { Role: Role.Admissions, Measure: Measure.Count, Disease: not null }
                : target is { IsAdditive: true, Role: Role.Cases or Role.Deaths or Role.Hospitalized };
        return isOfItsKind
            && task.Snapshot.Observe(task.Target, task.Step)
                .Keys.Any(location => task.Snapshot.PlaceOf(location).Population > 0);
    }

    private static string Checked(string name, TrainingTask task)
    {
        List<string> able =
        [
            .. ModelCatalog
                .All.Where(model => model.Name != EnsembleModel.Id && model.Steps.Contains(task.Step))
                .Select(model => model.Name)
                .Union(task.Imported.Select(version => version.Manifest.Model.Value))
                .Union(task.Snapshot.ImportedRuns.Select(release => release.Source)),
        ];
        return able.Contains(name) ? name : throw BellwetherException.Unknown(Fault.WrongCall, "member", name, able);
    }
}
