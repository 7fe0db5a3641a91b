using Bellwether.Core;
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
        var problem = SeirProblem.From(task);
        var (settings, inputs, origins, notes) = problem;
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
        var treesByCovariate = new Dictionary<int, CovariateTrees>(trees);
        var graphs = new TrainerGraphs(design, treesByCovariate);
        task.Report(0.1);

        var fit = new SeirFit(inputs, settings, graphs, origins, task);
        var loss = fit.Train(done => task.Report(0.1 + 0.55 * done));

        // Errors on what is still unseen, before fine-tuning, teach the head how wide to be.
        var heldOut = design.IsWeekly
            ? HeldOut.Folds(problem, () => new(design, treesByCovariate), task)
            : [HeldOut.LastDays(inputs, graphs, origins)];
        if (task.Purpose == Purpose.Service)
        {
            design = design with { Covariates = new CovariateTrial(inputs, heldOut, task.Step).Judged() };
        }

        var outputs = SeirOutput.Of(design);
        var examples = HeadExamples(inputs, heldOut, task.Step);
        Parallel.For(0, outputs.Count, output =>
            graphs.Head.Train(output, examples[output], Randomness.For(task.Seed, outputs[output].Signal))
        );
        var target = outputs.Single(output => output.Signal == task.Target);
        var held = HeldOut
            .Compare(new(inputs, graphs, fit.Validation), target, task.Step, fit.Validation.Origin + 1)
            .ToList();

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
            new Dictionary<string, byte[]>(graphs.Export()) { [SeirDesign.File] = Json.Write(design) },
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

    private static List<HeadExample>[] HeadExamples(SeirInputs inputs, IEnumerable<HeldOut> heldOut, Step step)
    {
        var outputs = SeirOutput.Of(inputs.Design);
        List<HeadExample>[] examples = [.. outputs.Select(_ => new List<HeadExample>())];
        foreach (var (part, origin) in heldOut.SelectMany(part => part.Origins, (part, origin) => (part, origin)))
        {
            var projection = new Projection(inputs, part.Graphs, inputs.Design.WindowAt(origin, inputs.Design.Horizon));
            var head = new HeadInputs(inputs, part.Graphs, origin);
            Parallel.For(0, outputs.Count, output =>
                examples[output]
                    .AddRange(
                        HeldOut
                            .Compare(projection, outputs[output], step, part.FirstDay)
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
}
