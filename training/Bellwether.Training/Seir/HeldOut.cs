using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Seir;

/// <summary>Learnt parts, and origins whose forecasts they were not fitted to.</summary>
/// <param name="FirstDay">The first day whose reports they have not seen as labels.</param>
internal sealed record HeldOut(TrainerGraphs Graphs, IReadOnlyList<int> Origins, int FirstDay)
{
    // About a third of a year, so that the same time of year falls in the other fold a year later.
    private const int WeeksInBlock = 17;

    /// <summary>By day: origins three days apart, up to the days that validate.</summary>
    public static HeldOut LastDays(SeirInputs inputs, TrainerGraphs graphs, IReadOnlyList<int> origins)
    {
        var lastSeen = inputs.Newest - inputs.Design.Horizon;
        return new(
            graphs,
            [.. origins.Where(origin => origin >= lastSeen && (origin - lastSeen) % 3 == 0)],
            lastSeen + 1
        );
    }

    /// <summary>
    /// By week, the last six weeks are one moment of one season. So blocks of origins go to two folds in turn, and
    /// each fold is forecast by a copy that was fitted to the other.
    /// </summary>
    public static HeldOut[] Folds(SeirProblem problem, Func<TrainerGraphs> untrained, TrainingTask task)
    {
        var block = Math.Clamp(problem.Origins.Count / 2, 1, WeeksInBlock);
        var folds = problem.Origins.Index().ToLookup(origin => origin.Index / block % 2, origin => origin.Item);
        return
        [
            .. folds
                .AsParallel()
                .AsOrdered()
                .Select(fold =>
                {
                    var graphs = untrained();
                    var others = problem.Origins.Except(fold).DefaultIfEmpty(fold.First()).ToList();
                    new SeirFit(problem.Inputs, problem.Settings, graphs, others, task).TrainBriefly();
                    return new HeldOut(graphs, [.. fold], FirstDay: 0);
                }),
        ];
    }

    /// <summary>The truth is the series as published, since that is what the intervals must hold.</summary>
    public static IEnumerable<Comparison> Compare(Projection projection, SeirOutput output, Step step, int firstDay)
    {
        var (inputs, window) = (projection.Inputs, projection.Window);
        var published = inputs.Snapshot.Reviewed(output.Signal, step);
        return from location in Enumerable.Range(0, inputs.Locations.Count)
            let series = published.GetValueOrDefault(inputs.Locations[location])
            where series is not null && inputs.Observed[location, (int)output.Observable.Channel, window.Origin] >= 0
            from day in Enumerable.Range(window.Origin + 1, Math.Min(window.End, inputs.Newest) - window.Origin)
            where day >= firstDay && inputs.Observed[location, (int)output.Observable.Channel, day] >= 0
            let truth = series[inputs.DateOf(day)] - (output.IsTotal ? series[inputs.DateOf(window.Origin)] : 0)
            where double.IsFinite(truth)
            let point = output.Point(projection, location, window.Origin, day)
            select new Comparison(location, day - window.Origin, point, Math.Max(0, truth));
    }

    /// <summary>One point forecast beside what happened.</summary>
    internal sealed record Comparison(int Location, int Lead, double Point, double Truth);
}
