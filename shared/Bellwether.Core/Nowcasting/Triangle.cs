using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Signals;

namespace Bellwether.Core.Nowcasting;

/// <summary>One period of one location, as it stood in a past release and as it stands now.</summary>
internal readonly record struct Revision(
    PastRelease Release,
    string Location,
    DateOnly Period,
    double Then,
    double Now
);

/// <summary>
/// The reporting triangle: each period's count at each lag, which is how far it was behind the newest. A rate is
/// counted so that its mean is 100, whatever its unit.
/// </summary>
internal sealed class Triangle
{
    private const double MeanOfRate = 100;

    // A lag after which values move by less than this in a week is settled. Within the first weeks nearly any move
    // counts; later, a small one is more likely a restatement than a delay.
    private const double LeastMove = 0.01;
    private const double LeastEarlyMove = 0.0005;
    private const int EarlyDays = 28;

    // One release that moves this many cases may have restated the history, which is no delay.
    private const double LeastRestatement = 20;
    private const int FewestToIgnoreOne = 4;

    private readonly Step _step;

    private Triangle(List<PastRelease> releases, int periods, Step step, double countsPerValue)
    {
        (Releases, Periods, _step, CountsPerValue) = (releases, periods, step, countsPerValue);
        OpenLags = Enumerable.Range(0, periods).TakeWhile(IsOpen).Count();
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PastRelease> Releases { get; }

    /// <summary>How far back its releases were looked for.</summary>
    public int Periods { get; }

    public double CountsPerValue { get; }

    /// <summary>How many of the newest periods may still change.</summary>
    public int OpenLags { get; }

    /// <summary>It reaches back at least twice as far as the delays do.</summary>
    public static Triangle Of(PastReleases past, Signal signal, Step step, IEnumerable<Series> values)
    {
        var mean = signal.IsAdditive ? MeanOfRate : Sample.Mean([.. values.Select(each => Sample.Mean(each.Values))]);
        var countsPerValue = (MeanOfRate / Math.Abs(mean)).Or(1);
        var triangle = Reaching(PastReleases.UsualPeriods(step));
        while (2 * triangle.OpenLags > triangle.Periods)
        {
            var longer = Reaching(2 * triangle.Periods);
            if (longer.Releases.Count == triangle.Releases.Count)
            {
                break;
            }

            triangle = longer;
        }

        return triangle;

        Triangle Reaching(int periods) => new(past.Choose(periods), periods, step, countsPerValue);
    }

    public IEnumerable<Revision> At(int lag) =>
        Releases.SelectMany(release => RevisionsOf(release, _step.Add(release.Newest, -lag)));

    /// <summary>
    /// The ratio of what values have become to what they were at a lag; null with none. Null is everywhere.
    /// </summary>
    public double? RiseAt(int lag, string? location)
    {
        var revisions = location is null
            ? At(lag).ToList()
            : [.. Releases.SelectMany(release => RevisionsOf(release, _step.Add(release.Newest, -lag), [location]))];
        var (then, now) = (revisions.Sum(each => each.Then), revisions.Sum(each => each.Now));
        return then > 0 ? now / then
            : revisions.Count > 0 && now == 0 ? 1
            : null;
    }

    private IEnumerable<Revision> RevisionsOf(PastRelease release, DateOnly period, string[]? locations = null)
    {
        foreach (var location in locations?.Where(release.Now.ContainsKey) ?? release.Now.Keys)
        {
            var (then, now) = (release.Then(location, period), release.Now[location][period]);
            if (then >= 0 && now >= 0)
            {
                yield return new(release, location, period, CountsPerValue * then, CountsPerValue * now);
            }
        }
    }

    private bool IsOpen(int lag)
    {
        var moves = Releases.Select(release => MoveAfter(release, lag)).OrderBy(move => move.Weighed).ToList();
        if (moves is [.., { Counts: >= LeastRestatement }] && moves.Count >= FewestToIgnoreOne)
        {
            moves.RemoveAt(moves.Count - 1);
        }

        var least = lag * _step.Rules().UsualDays < EarlyDays ? LeastEarlyMove : LeastMove;
        var isMoving = moves.Sum(move => move.Weighed) > least * moves.Sum(move => move.Size);
        return isMoving || moves.Sum(move => move.Then) < moves.Sum(move => move.Now) / 2;
    }

    // How far a release's values at a lag had moved a week later, or by month at the next release.
    private Move MoveAfter(PastRelease release, int lag)
    {
        var later = Releases.FirstOrDefault(each =>
            each.Source == release.Source && each.Newest >= release.Newest.AddDays(Step.Week.Rules().UsualDays)
        );
        var move = default(Move);
        foreach (var (_, location, period, then, now) in RevisionsOf(release, _step.Add(release.Newest, -lag)))
        {
            var next = (CountsPerValue * later?.Then(location, period))?.Or(now) ?? now;
            var (change, size) = (Math.Abs(next - then), Math.Max(next, then));
            var weight = 1 / Math.Sqrt(size + 1);
            move = new(
                move.Counts + change,
                move.Weighed + weight * change,
                move.Size + weight * size,
                move.Then + then,
                move.Now + now
            );
        }

        return move;
    }

    private readonly record struct Move(double Counts, double Weighed, double Size, double Then, double Now);
}
