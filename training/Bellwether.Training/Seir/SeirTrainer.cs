using Bellwether.Core.Calendar;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Seir;

internal sealed class SeirTrainer : ITrainer
{
    public string Model => SeirModel.Id;

    public IReadOnlyList<SearchRange> SearchSpace =>
        [
            new("learning-rate", 0.001, 0.02, Spacing.Log),
            new("local-penalty", 0.01, 3, Spacing.Log),
            new("weight-penalty", 0.001, 1, Spacing.Log),
            new("recency", 0, 0.06),
            new("forcing", 0.5, 1),
        ];

    public Trained Train(TrainingTask task)
    {
        var (settings, inputs, origins, notes) = SeirProblem.From(task);
        var design = inputs.Design;
        var trees = design
            .Covariates.Index()
            .Where(pair => pair.Item.Kind == CovariateKind.External)
            .AsParallel()
            .AsOrdered()
            .Select(pair =>
                KeyValuePair.Create(
                    pair.Index,
                    new CovariateTrees(inputs, pair.Index, origins[0], inputs.Newest - design.Horizon, task.Seed)
                )
            );
        var graphs = new TrainerGraphs(design, new Dictionary<int, CovariateTrees>(trees));
        task.Report(0.1);

        var fit = new SeirFit(inputs, settings, graphs, origins, task);
        var loss = fit.Train(done => task.Report(0.1 + 0.55 * done));

        // Before fine-tuning, while the last days are still unseen, the model's errors on them teach the head how wide
        // to be.
        var outputs = SeirOutput.Of(design);
        var examples = HeadExamples(inputs, graphs, origins, task.Step);
        Parallel.For(0, outputs.Count, output =>
            graphs.Head.Train(output, examples[output], Randomness.For(task.Seed, outputs[output].Signal))
        );
        var target = outputs.Single(output => output.Signal == task.Target);
        var held = Compare(new(inputs, graphs, fit.Validation), target, task.Step, fit.Validation.Origin + 1).ToList();

        // Tuning minimises the target's mean absolute error. The fit changes its meaning with the settings
        // that weigh it, so trials could not be compared on it.
        var validation = Trained.Scores(
            Sample.Mean([.. held.Select(cell => Math.Abs(cell.Point - cell.Truth))]),
            Sample.Mean([
                .. held.Select(cell =>
                    Math.Abs(Unchanged(cell.Location) * (target.IsTotal ? cell.Lead : 1) - cell.Truth)
                ),
            ])
        );
        validation["fit"] = loss;
        task.Report(0.8);

        fit.FineTune(done => task.Report(0.8 + 0.2 * done));
        return new(
            graphs.Export(),
            CovariatePlan.SignalsOf(design),
            validation,
            notes,
            new SeirForecaster(design, graphs)
        );

        double Unchanged(int location) =>
            task.Snapshot.Clean(task.Counts.Name, task.Step)[inputs.Locations[location]].Series[
                inputs.DateOf(fit.Validation.Origin)
            ];
    }

    // Daily: origins three days apart within the held-out days. Weekly: six held-out weeks are one moment of one
    // season, so every origin is used.
    private static List<HeadExample>[] HeadExamples(
        SeirInputs inputs,
        TrainerGraphs graphs,
        IReadOnlyList<int> origins,
        Step step
    )
    {
        var (design, outputs) = (inputs.Design, SeirOutput.Of(inputs.Design));
        var firstHeld = design.IsWeekly ? 0 : inputs.Newest - design.Horizon + 1;
        List<HeadExample>[] examples = [.. outputs.Select(_ => new List<HeadExample>())];
        foreach (
            var origin in origins.Where(origin =>
                design.IsWeekly || (origin >= firstHeld - 1 && (firstHeld - 1 - origin) % 3 == 0)
            )
        )
        {
            var (projection, head) = (
                new Projection(inputs, graphs, design.WindowAt(origin, design.Horizon)),
                new HeadInputs(inputs, graphs, origin)
            );
            Parallel.For(0, outputs.Count, output =>
                examples[output]
                    .AddRange(
                        Compare(projection, outputs[output], step, firstHeld)
                            .Select(cell => new HeadExample(
                                head.Row(cell.Location, cell.Point, cell.Lead),
                                cell.Point,
                                cell.Truth
                            ))
                    )
            );
        }

        return examples;
    }

    // The truth is the series as published, since that is what the intervals must hold.
    private static IEnumerable<(int Location, int Lead, double Point, double Truth)> Compare(
        Projection projection,
        SeirOutput output,
        Step step,
        int firstDay
    )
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
            select (
                location,
                day - window.Origin,
                output.Point(projection, location, window.Origin, day),
                Math.Max(0, truth)
            );
    }
}
