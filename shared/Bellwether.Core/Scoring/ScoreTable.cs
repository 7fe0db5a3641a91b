using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Releases;

namespace Bellwether.Core.Scoring;

/// <summary>Several models' scores on one target, for one location or all.</summary>
internal sealed class ScoreTable(Snapshot truth, string target, Step step, string? location)
{
    private readonly SortedDictionary<string, Scorecard> _cards = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, ClassScorecard> _classes = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, OutlookScorecard> _outlooks = new(StringComparer.Ordinal);
    private readonly NowcastScorecard _nowcasts = new(truth, target, step);
    private bool _revised;

    public string Dataset => truth.Dataset.Name;

    public string Target => target;

    public Step Step => step;

    public string? Location => location;

    public Scorecard CardOf(string model) =>
        _cards.TryGetValue(model, out var card)
            ? card
            : _cards[model] = new(truth, target, step, location) { WaitsForLateReports = true };

    /// <param name="known">For a run that forecasts classes, the snapshot that it was made from.</param>
    public void Add(Run run, Snapshot? known)
    {
        _revised |= run.Header.RevisedData;
        CardOf(run.Header.Model).Add(run);
        _nowcasts.Add(run);
        _outlooks.TryAdd(run.Header.Model, new(truth, target, step));
        _outlooks[run.Header.Model].Add(run);
        if (known is not null)
        {
            _classes.TryAdd(run.Header.Model, new(truth));
            _classes[run.Header.Model].Add(run, known);
        }
    }

    public TrackRecord ToRecord(string against) =>
        new(
            Dataset,
            target,
            step,
            "",
            truth.Observe(target, step).Values.Max(observed => observed.NewestRelease),
            truth.Dataset.Simulated,
            _revised,
            against,
            ModelScores.Of(_cards, against),
            Matchup.Among(_cards),
            [
                .. _classes
                    .Where(card => card.Value.Tasks.Count > 0)
                    .Select(card => ClassModelScores.Of(card.Key, card.Value.Tasks)),
            ]
        )
        {
            Outlooks = [.. _outlooks.SelectMany(card => card.Value.ScoresOf(card.Key))],
            Nowcast = _nowcasts.Score(),
        };
}
