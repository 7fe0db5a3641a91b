using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Signals;
using Bellwether.Models;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Pooled;
using Bellwether.Models.Seir;

namespace Bellwether.Training.Ensemble;

/// <param name="Prior">Its weight before any score is known, relative to the others'.</param>
/// <param name="Settings">Its own, which are given as <c>pooled.trees=40</c>.</param>
internal sealed record MemberPlan(string Model, double Prior, IReadOnlyDictionary<string, string> Settings);

/// <summary>Every setting of the model, with its default and range.</summary>
internal sealed class EnsembleSettings(Settings settings, Signal target, Step step)
{
    public IReadOnlyList<MemberPlan> Members { get; } =
    [
        .. (
            settings.Names("members")
            ?? (step == Step.Week && SeirModel.SuitsWeekly(target) ? [PooledModel.Id, SeirModel.Id] : [PooledModel.Id])
        ).Select(name => new MemberPlan(
            Checked(name, step),
            settings.Number($"prior-{name}", name == PooledModel.Id ? 0.85 : 0.15, 0.001, 1),
            settings.Under($"{name}.")
        )),
    ];

    /// <summary>
    /// How many weeks, or months, of the members' forecasts are made again and scored; 0 keeps to the prior.
    /// </summary>
    public int Weeks { get; } = settings.Whole("weeks", 8, 0, 104);

    /// <summary>The prior counts for as much as this many whole rounds of scored forecasts.</summary>
    public double PriorRounds { get; } = settings.Number("prior-rounds", 12, 0.1, 1000);

    /// <summary>
    /// The prior factor on the outermost quantiles. A mean of quantiles has thinner tails than the members'
    /// disagreement warrants.
    /// </summary>
    public double PriorTail { get; } = settings.Number("prior-tail", 1.1, 0.5, 2);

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
