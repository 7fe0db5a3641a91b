namespace Bellwether.Core.Scoring;

/// <summary>
/// One model beside another, on the tasks that both forecast. A ratio below 1 is better; it is null where the other's
/// score is zero.
/// </summary>
internal sealed record Matchup(string Model, string Against, int Tasks, double? RelativeWis, double? RelativeLogWis)
{
    public static Matchup Of(string model, string against, (ScoreSummary Ours, ScoreSummary Theirs) shared) =>
        new(
            model,
            against,
            shared.Ours.Tasks,
            Ratio(shared.Ours.Wis, shared.Theirs.Wis),
            Ratio(shared.Ours.LogWis, shared.Theirs.LogWis)
        );

    /// <summary>Every pair of models that share a task.</summary>
    public static IReadOnlyList<Matchup> Among(IReadOnlyDictionary<string, Scorecard> cards) =>
        [
            .. from first in cards.Index()
            from second in cards.Skip(first.Index + 1)
            let shared = ScoreSummary.OnShared(first.Item.Value.Scores, second.Value.Scores)
            where shared is not null
            select Of(first.Item.Key, second.Key, shared.Value),
        ];

    private static double? Ratio(double ours, double theirs) => theirs > 0 ? ours / theirs : null;
}

/// <summary>The tasks of one horizon, or of one reference date.</summary>
internal sealed record Slice(
    int? Horizon,
    DateOnly? ReferenceDate,
    int Tasks,
    double? RelativeWis,
    double Coverage50,
    double Coverage95
);

/// <summary>
/// How one model has fared, on the tasks that it shares with a yardstick; on all its own if they share none.
/// </summary>
/// <param name="Yardstick">The yardstick's scores on those tasks.</param>
internal sealed record ModelScores(
    string Model,
    ScoreSummary Scores,
    ScoreSummary? Yardstick,
    double? RelativeWis,
    double? RelativeLogWis,
    IReadOnlyList<Slice> ByHorizon,
    IReadOnlyList<Slice> ByReferenceDate
)
{
    /// <summary>Every model that has a score, best first.</summary>
    public static IReadOnlyList<ModelScores> Of(IReadOnlyDictionary<string, Scorecard> cards, string against) =>
        [
            .. cards
                .Where(card => card.Value.Scores.Count > 0)
                .Select(card =>
                    Of(
                        card.Key,
                        card.Value.Scores,
                        cards.GetValueOrDefault(against)?.Scores ?? new Dictionary<ScoredTask, Score>()
                    )
                )
                .OrderBy(scores => scores.RelativeWis ?? double.MaxValue)
                .ThenBy(scores => scores.Model, StringComparer.Ordinal),
        ];

    private static ModelScores Of(
        string model,
        IReadOnlyDictionary<ScoredTask, Score> ours,
        IReadOnlyDictionary<ScoredTask, Score> theirs
    )
    {
        var isCompared = ours.Keys.Any(theirs.ContainsKey);
        List<ScoredTask> tasks = [.. ours.Keys.Where(task => !isCompared || theirs.ContainsKey(task))];
        var (scores, yardstick, matchup) = Summarise(tasks);
        return new(
            model,
            scores,
            yardstick,
            matchup?.RelativeWis,
            matchup?.RelativeLogWis,
            [
                .. tasks
                    .GroupBy(task => task.Horizon)
                    .OrderBy(part => part.Key)
                    .Select(part => SliceOf(part) with { Horizon = part.Key }),
            ],
            [
                .. tasks
                    .GroupBy(task => task.ReferenceDate)
                    .OrderBy(part => part.Key)
                    .Select(part => SliceOf(part) with { ReferenceDate = part.Key }),
            ]
        );

        (ScoreSummary Scores, ScoreSummary? Yardstick, Matchup? Matchup) Summarise(IEnumerable<ScoredTask> part)
        {
            var own = ScoreSummary.Of([.. part.Select(task => ours[task])]);
            var other = isCompared ? ScoreSummary.Of([.. part.Select(task => theirs[task])]) : null;
            return (own, other, other is null ? null : Matchup.Of(model, "", (own, other)));
        }

        Slice SliceOf(IEnumerable<ScoredTask> part)
        {
            var (own, _, relative) = Summarise(part);
            return new(null, null, own.Tasks, relative?.RelativeWis, own.Coverage50, own.Coverage95);
        }
    }
}
