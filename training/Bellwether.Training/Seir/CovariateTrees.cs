using Bellwether.Core.Numerics;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Export;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace Bellwether.Training.Seir;

/// <summary>
/// Boosted trees that forecast one covariate's change from its own past. One model serves all locations, and takes the
/// lead as an input.
/// </summary>
internal sealed class CovariateTrees
{
    private const int Rows = 6000;
    private const int DaysUsed = 120;

    // A covariate may be this many days late, and is then forecast that much further.
    private const int Slack = 7;

    private readonly MLContext _context;
    private readonly RegressionPredictionTransformer<FastTreeRegressionModelParameters>? _model;

    /// <param name="lastLabel">The last day that is learnt from, so that the validation days stay unseen.</param>
    public CovariateTrees(SeirInputs inputs, int covariate, int firstDay, int lastLabel, int seed)
    {
        _context = new(seed);
        var random = Randomness.For(seed, inputs.Design.Covariates[covariate].Name);
        var last = Math.Min(lastLabel, inputs.LastKnown[covariate]);
        var first = Math.Max(Math.Max(firstDay, CovariateOutlook.Memory), last - DaysUsed);
        var examples = Enumerable
            .Range(0, last > first ? Rows : 0)
            .Select(_ =>
            {
                var (location, day) = (random.Next(inputs.Locations.Count), random.Next(first, last));
                var lead = 1 + random.Next(Math.Min(inputs.Design.Horizon + Slack, last - day));
                var example = new Example
                {
                    Label = (float)(
                        inputs.Covariates[location, covariate, day + lead] - inputs.Covariates[location, covariate, day]
                    ),
                };
                CovariateOutlook.Describe(inputs, location, covariate, day, lead, example.Features);
                return example;
            })
            .ToList();
        var options = new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = 40,
            NumberOfLeaves = 16,
            LearningRate = 0.1,
            MinimumExampleCountPerLeaf = 30,
            MaximumBinCountPerFeature = 63,
            NumberOfThreads = 1,
            Seed = seed,
        };

        // A covariate that never changed is forecast not to.
        _model = examples.Any(example => example.Label != 0)
            ? _context.Regression.Trainers.FastTree(options).Fit(_context.Data.LoadFromEnumerable(examples))
            : null;
    }

    public float[] Predict(float[] rows)
    {
        var examples = rows.Chunk(CovariateOutlook.Features).Select(row => new Example { Features = row });
        return _model is null
            ? new float[rows.Length / CovariateOutlook.Features]
            : [.. _model.Transform(_context.Data.LoadFromEnumerable(examples)).GetColumn<float>("Score")];
    }

    public byte[] Export()
    {
        var ensemble = _model?.Model.TrainedTreeEnsemble;
        var trees = ensemble?.Trees.Select(
            (tree, i) =>
                new Tree(
                    0,
                    tree.NumericalSplitFeatureIndexes,
                    tree.NumericalSplitThresholds,
                    tree.LeftChild,
                    tree.RightChild,
                    [.. tree.LeafValues.Select(leaf => leaf * ensemble.TreeWeights[i])]
                )
        );
        var graph = new OnnxGraph("seir-covariate");
        graph.Output(
            "change",
            Tree.AddTo(
                graph,
                graph.Input("features", CovariateOutlook.Features),
                [.. trees ?? [], Tree.Constant(0, ensemble?.Bias ?? 0)],
                1
            ),
            1
        );
        return graph.ToBytes();
    }

    private sealed class Example
    {
        [VectorType(CovariateOutlook.Features)]
        public float[] Features { get; init; } = new float[CovariateOutlook.Features];

        public float Label { get; init; }
    }
}
