using Bellwether.Models.DeepCovidNet;
using Bellwether.Training.Export;
using Bellwether.Training.Layers;

namespace Bellwether.Training.DeepCovidNet;

/// <summary>
/// A group's embedding: a full product over its features, then a sum over source counties and one over days as far as
/// it has them, each followed by ReLU.
/// </summary>
internal sealed class Embedding
{
    private readonly FeatureGroup _group;
    private readonly int _size;
    private readonly Dense _features;
    private readonly ComponentSum[] _sums;
    private readonly float[] _inputs;
    private readonly float[][] _values;
    private readonly float[][] _slopes;

    public Embedding(FeatureGroup group, int size, int capacity, Random random)
    {
        (_group, _size, _features, _inputs) = (
            group,
            size,
            new(group.Features.Count, size, random),
            new float[capacity * group.Width()]
        );
        int[] counts = group.Kind switch
        {
            GroupKind.Constant => [],
            GroupKind.Series => [group.Days],
            _ => [group.Sources, group.Days],
        };
        _sums = [.. counts.Select(count => new ComponentSum(count, size, random))];
        _values =
        [
            .. Enumerable.Range(0, _sums.Length + 1).Select(stage => new float[capacity * VectorsAt(stage) * size]),
        ];
        _slopes = [.. _values.Select(values => new float[values.Length])];

        // With a single feature and no bias, half the units would be one function and half the other.
        foreach (ref var bias in _features.Bias)
        {
            bias = (2 * random.NextSingle() - 1) / MathF.Sqrt(group.Features.Count);
        }
    }

    public IEnumerable<Layer> Layers => [_features, .. _sums];

    /// <summary>The embedding of each row.</summary>
    public float[] Output => _values[^1];

    public float[] OutputGradient => _slopes[^1];

    /// <param name="offset">
    /// Where the group starts within each of the rows, which are <paramref name="width"/> long.
    /// </param>
    public void Forward(ReadOnlySpan<float> inputs, int offset, int width, int rows)
    {
        for (int row = 0, own = _group.Width(); row < rows; row++)
        {
            inputs.Slice(row * width + offset, own).CopyTo(_inputs.AsSpan(row * own));
        }

        Array.Clear(_values[0]);
        _features.Forward(_inputs, _values[0], rows * VectorsAt(0));
        Relu.Forward(_values[0]);
        foreach (var (stage, sum) in _sums.Index())
        {
            sum.Forward(_values[stage], _values[stage + 1], rows * VectorsAt(stage + 1));
            Relu.Forward(_values[stage + 1]);
        }
    }

    public void Backward(int rows)
    {
        for (var stage = _sums.Length; stage > 0; stage--)
        {
            Relu.Backward(_values[stage], _slopes[stage]);
            _sums[stage - 1].Backward(_values[stage - 1], _slopes[stage], _slopes[stage - 1], rows * VectorsAt(stage));
        }

        Relu.Backward(_values[0], _slopes[0]);
        _features.Backward(_inputs, _slopes[0], [], rows * VectorsAt(0));
    }

    public string AddTo(OnnxGraph graph, string inputs, int offset)
    {
        var own = graph.Apply(
            "Slice",
            inputs,
            graph.Integers(offset),
            graph.Integers(offset + _group.Width()),
            graph.Integers(1)
        );
        var values = graph.Apply(
            "Relu",
            _features.AddTo(graph, graph.Apply("Reshape", own, graph.Integers(-1, _features.Inputs)))
        );
        return graph.Apply(
            "Reshape",
            _sums.Aggregate(values, (below, sum) => graph.Apply("Relu", sum.AddTo(graph, below))),
            graph.Integers(-1, _size)
        );
    }

    private int VectorsAt(int stage) => _sums.Skip(stage).Aggregate(1, (count, sum) => count * sum.Count);
}
