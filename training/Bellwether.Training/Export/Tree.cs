namespace Bellwether.Training.Export;

/// <summary>
/// A regression tree in the form that FastTree gives. Split 0 is the root, a case goes left if its feature
/// is at most the threshold, and a negative child c stands for leaf ~c.
/// </summary>
/// <param name="Output">The output that its leaves add to.</param>
internal sealed record Tree(
    int Output,
    IReadOnlyList<int> Feature,
    IReadOnlyList<float> Threshold,
    IReadOnlyList<int> Left,
    IReadOnlyList<int> Right,
    IReadOnlyList<double> Leaves
)
{
    /// <summary>The sums of the trees' leaves, with a column for each output.</summary>
    public static string AddTo(OnnxGraph graph, string input, IReadOnlyList<Tree> trees, int outputs)
    {
        var nodes = trees
            .SelectMany(
                (tree, index) =>
                    Enumerable
                        .Range(0, tree.Feature.Count + tree.Leaves.Count)
                        .Select(id => (Tree: tree, Index: (long)index, Id: id, IsLeaf: id >= tree.Feature.Count))
            )
            .ToList();
        var leaves = nodes.Where(node => node.IsLeaf).ToList();
        return graph.Apply(
            "TreeEnsembleRegressor",
            [input],
            ("n_targets", (long)outputs),
            ("nodes_treeids", nodes.Select(node => node.Index)),
            ("nodes_nodeids", nodes.Select(node => (long)node.Id)),
            ("nodes_modes", nodes.Select(node => node.IsLeaf ? "LEAF" : "BRANCH_LEQ")),
            ("nodes_featureids", nodes.Select(node => node.IsLeaf ? 0L : node.Tree.Feature[node.Id])),
            ("nodes_values", nodes.Select(node => node.IsLeaf ? 0f : node.Tree.Threshold[node.Id])),
            ("nodes_truenodeids", nodes.Select(node => node.IsLeaf ? 0L : node.Tree.IdOf(node.Tree.Left[node.Id]))),
            ("nodes_falsenodeids", nodes.Select(node => node.IsLeaf ? 0L : node.Tree.IdOf(node.Tree.Right[node.Id]))),
            ("target_treeids", leaves.Select(node => node.Index)),
            ("target_nodeids", leaves.Select(node => (long)node.Id)),
            ("target_ids", leaves.Select(node => (long)node.Tree.Output)),
            ("target_weights", leaves.Select(node => (float)node.Tree.Leaves[node.Id - node.Tree.Feature.Count]))
        );
    }

    public static Tree Constant(int output, double value) => new(output, [], [], [], [], [value]);

    private long IdOf(int child) => child >= 0 ? child : Feature.Count + ~child;
}
