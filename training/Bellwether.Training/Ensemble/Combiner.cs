using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Scoring;
using Bellwether.Models.Ensemble;
using Bellwether.Models.Pooled;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Ensemble;

/// <summary>
/// Learns from a record how to combine its members. Every score is the WIS on the scale of fourth roots.
/// </summary>
internal sealed class Combiner
{
    // A year's record cannot show that intervals should be more than twice, or less than half, as wide.
    private const double MostChange = 2;

    private readonly Combination _combination;
    private readonly IReadOnlyList<RecordedTask> _tasks;

    // By task, then member; NaN where it made no forecast.
    private readonly double[][] _scores;
    private readonly List<Quantiles> _combined;

    /// <param name="start">The weights before any score is known.</param>
    public Combiner(Combination combination, Record record, IReadOnlyList<double> start)
    {
        (_combination, _tasks) = (combination, record.Tasks);
        _scores = [.. _tasks.Select(task => task.Members.Select(forecast => ScoreOf(forecast, task)).ToArray())];

        double[] logWeights = [.. start.Select((weight, member) => Math.Log(weight) + Evidence(member))];
        double[] weights = [.. logWeights.Select(log => Math.Max(1e-300, Math.Exp(log - logWeights.Max())))];
        Weights = [.. weights.Select(weight => weight / weights.Sum())];
        _combined = [.. _tasks.Select(Combined)];
    }

    /// <summary>
    /// Each is its starting weight times (mean of the members' scores / its own)ⁿ, after n rounds. That is Bayes' rule,
    /// as the WIS is the log-likelihood of an asymmetric Laplace error, with each round as one observation.
    /// </summary>
    public IReadOnlyList<double> Weights { get; }

    public int Rounds => _tasks.DistinctBy(task => task.Origin).Count();

    /// <summary>A member's score as a share of the baseline's; null if it has no record.</summary>
    public double? RelativeScoreOf(int member)
    {
        var own = TasksOf(member).ToList();
        var ratio = own.Sum(i => _scores[i][member]) / own.Sum(i => ScoreOf(_tasks[i].Baseline, _tasks[i]));
        return double.IsFinite(ratio) ? Math.Round(ratio, 4) : null;
    }

    /// <summary>
    /// The factors that would have made the 50% and the 95% intervals hold just that share, drawn toward 1 and
    /// <paramref name="startTail"/>. After n rounds they have the share n/(n + <paramref name="startRounds"/>).
    /// </summary>
    public Calibration Widths(double startTail, double startRounds)
    {
        var trust = Rounds / (Rounds + startRounds);
        return new(Trust: 1, Centre: Factor(50, start: 1), Tail: Factor(95, startTail));

        double Factor(int percent, double start)
        {
            var needed = _combined.Zip(_tasks, (forecast, task) =>
            {
                var (z, truth) = (forecast.Map(_combination.ToZ), _combination.ToZ(task.Truth));
                var edge = truth > z.Median ? z.Interval(percent).Upper : z.Interval(percent).Lower;
                return Math.Abs(truth - z.Median) / (Math.Abs(edge - z.Median) + 1e-9);
            });
            var hindsight = Math.Clamp(Sample.Quantile(needed, percent / 100.0).Or(start), 1 / MostChange, MostChange);
            return Math.Round(Math.Pow(start, 1 - trust) * Math.Pow(hindsight, trust), 4);
        }
    }

    /// <summary>How the errors of the combined forecasts went together.</summary>
    public Dependence DependenceOf(Step step)
    {
        var paths =
            from each in _tasks.Zip(_combined)
            group each by (each.First.Origin, each.First.Location) into path
            let scores = path.ToDictionary(each => each.First.Ahead, each => each.Second.ScoreOf(each.First.Truth))
            select new PastScores(
                path.Key.Origin,
                path.Key.Location,
                [
                    .. Enumerable
                        .Range(0, scores.Keys.Max() + 1)
                        .Select(ahead => scores.GetValueOrDefault(ahead, double.NaN)),
                ]
            );
        return Dependence.Of([.. paths], step);
    }

    /// <summary>
    /// The combination's score and the baseline's. The margin is two standard errors of their difference, by round;
    /// with under three rounds, which show no spread, it is the baseline's whole score.
    /// </summary>
    public Dictionary<string, double> Validation()
    {
        var scored = _tasks
            .Zip(_combined, (task, forecast) =>
                (task.Origin, Own: ScoreOf(forecast, task), Baseline: ScoreOf(task.Baseline, task))
            )
            .ToList();
        var differences = new Moments();
        foreach (var round in scored.GroupBy(each => each.Origin))
        {
            differences.Add(round.Average(each => each.Own - each.Baseline));
        }

        var baseline = Sample.Mean([.. scored.Select(each => each.Baseline)]);
        var validation = Trained.Scores(Sample.Mean([.. scored.Select(each => each.Own)]), baseline);
        validation[Manifest.LossMargin] = Rounds < 3 ? baseline : 2 * differences.Deviation / Math.Sqrt(Rounds - 1);
        return validation;
    }

    private IEnumerable<int> TasksOf(int member) =>
        Enumerable.Range(0, _tasks.Count).Where(i => _tasks[i].Members[member] is not null);

    // Only the tasks that it forecast count, so a member that joined late is judged beside the others' same weeks.
    private double Evidence(int member)
    {
        var own = TasksOf(member).ToList();
        var ratio = (own.Sum(i => Sample.Mean(_scores[i])) + 1e-12) / (own.Sum(i => _scores[i][member]) + 1e-12);
        return own.DistinctBy(i => _tasks[i].Origin).Count() * Math.Log(ratio);
    }

    private Quantiles Combined(RecordedTask task) =>
        Combination.Mean(
            [.. task.Members.OfType<Quantiles>()],
            [.. Weights.Where((_, member) => task.Members[member] is not null)]
        );

    private double ScoreOf(Quantiles? forecast, RecordedTask task) =>
        forecast is null ? double.NaN : Score.Of(forecast.Map(_combination.ToZ), _combination.ToZ(task.Truth)).Wis;
}
