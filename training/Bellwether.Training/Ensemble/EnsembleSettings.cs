using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Pooled;
using Bellwether.Models.Prior;
using Bellwether.Models.Seir;

namespace Bellwether.Training.Ensemble;

/// <param name="Prior">Its weight before any score is known, relative to the others'.</param>
/// <param name="Settings">Its own, which are given as <c>pooled.trees=40</c>.</param>
internal sealed record MemberPlan(string Model, double Prior, IReadOnlyDictionary<string, string> Settings)
{
    // A replay only ranks the members, so the costly ones are trained more lightly for it.
    private static readonly Dictionary<string, Dictionary<string, string>> Lighter = new()
    {
        [PooledModel.Id] = new()
        {
            ["networks"] = "2",
            ["batches"] = "400",
            ["tree-weight"] = "0",
        },
        [AdaptedModel.Id] = new() { ["batches"] = "24" },
        [SeirModel.Id] = new() { ["steps"] = "400", ["fine-tune-steps"] = "80" },
    };

    public IReadOnlyDictionary<string, string> ReplaySettings =>
        Settings.UnionBy(Lighter.GetValueOrDefault(Model, []), pair => pair.Key).ToDictionary();
}

/// <summary>Every setting of the model, with its default and range.</summary>
internal sealed class EnsembleSettings(Settings settings, Step step, IReadOnlyDictionary<string, double> usual)
{
    private const double WeightOfAnother = 0.15;

    public IReadOnlyList<MemberPlan> Members { get; } = MembersOf(settings, step, usual);

    /// <summary>The days that a daily forecast covers.</summary>
    public int? Horizon { get; } = step == Step.Day ? settings.Whole("horizon", 14, 1, 90) : null;

    /// <summary>
    /// How many weeks, or months, of the members' forecasts are made again and scored; 0 keeps to the prior.
    /// </summary>
    public int Weeks { get; } = settings.Whole("weeks", 8, 0, 104);

    /// <summary>Whether a weekly forecast allows for the moving holidays that show in its data.</summary>
    public bool Holidays { get; } = step == Step.Week && settings.Flag("holidays", true);

    /// <summary>The prior counts for as much as this many whole rounds of scored forecasts.</summary>
    public double PriorRounds { get; } = settings.Number("prior-rounds", step == Step.Day ? 36 : 72, 0.1, 1000);

    /// <summary>
    /// The prior factor on the outermost quantiles. A mean of quantiles has thinner tails than the members'
    /// disagreement warrants. Pooled has learnt its own widths, so the factor falls as its weight passes a half.
    /// </summary>
    public double PriorTail { get; } =
        settings.NumberOrAuto("prior-tail", 0.5, 2)
        ?? Math.Round(1 + 0.2 * Math.Min(0.5, 1 - usual[PooledModel.Id]), 4);

    private static List<MemberPlan> MembersOf(Settings settings, Step step, IReadOnlyDictionary<string, double> usual)
    {
        var named = settings.Names("members");
        var plans =
            from name in named?.Select(name => Checked(name, step))
                ?? usual.Keys.Where(name => ModelCatalog.Named(name).Steps.Contains(step))
            let weight = usual.GetValueOrDefault(name)
            let prior = settings.NumberOrAuto($"prior-{name}", 0.001, 1)
                ?? (named is not null && weight < 0.001 ? WeightOfAnother : weight)
            select new MemberPlan(name, prior, settings.Under($"{name}."));
        return [.. plans.Where(plan => plan.Prior >= 0.001)];
    }

    private static string Checked(string name, Step step)
    {
        List<string> able =
        [
            .. ModelCatalog
                .All.Where(model => model.Name != EnsembleModel.Id && model.Steps.Contains(step))
                .Select(model => model.Name),
        ];
        return able.Contains(name) ? name : throw BellwetherException.Unknown(Fault.WrongCall, "member", name, able);
    }
}
