namespace Bellwether.Core.Scoring;

/// <summary>
/// Mean scores over a set of tasks. MAPE leaves out tasks whose truth is zero, and is null if all are.
/// </summary>
internal sealed record ScoreSummary(
    int Tasks,
    double Wis,
    double Dispersion,
    double Overprediction,
    double Underprediction,
    double LogWis,
    double Mae,
    double? Mape,
    double Coverage50,
    double Coverage80,
    double Coverage95
)
{
    public static ScoreSummary Of(IReadOnlyCollection<Score> scores) =>
        new(
            scores.Count,
            scores.Average(score => score.Wis),
            scores.Average(score => score.Dispersion),
            scores.Average(score => score.Overprediction),
            scores.Average(score => score.Underprediction),
            scores.Average(score => score.LogWis),
            scores.Average(score => score.AbsoluteError),
            scores.Average(score => score.RelativeError),
            scores.Average(score => score.In50 ? 1.0 : 0),
            scores.Average(score => score.In80 ? 1.0 : 0),
            scores.Average(score => score.In95 ? 1.0 : 0)
        );

    /// <summary>
    /// Summarises two models on the tasks that both forecast, since means over different tasks do not compare. Null if
    /// they share none.
    /// </summary>
    public static (ScoreSummary First, ScoreSummary Second)? OnShared<TTask>(
        IReadOnlyDictionary<TTask, Score> first,
        IReadOnlyDictionary<TTask, Score> second
    )
    {
        var shared = first.Keys.Where(second.ContainsKey).ToList();
        return shared.Count == 0
            ? null
            : (Of([.. shared.Select(task => first[task])]), Of([.. shared.Select(task => second[task])]));
    }
}
