using System.Numerics.Tensors;
using Bellwether.Core.Cleaning;
using Bellwether.Models.Simlr;
using Bellwether.Training.Export;
using Bellwether.Training.Layers;

namespace Bellwether.Training.Simlr;

/// <summary>
/// Interpolates a table of urgencies: 2 inputs, 64 sigmoid units and a three-way softmax, fitted to its soft labels by
/// cross-entropy.
/// </summary>
internal sealed class UrgencyNetwork
{
    private const int Hidden = 64;
    private const int Epochs = 1500;

    private readonly float[] _centre;
    private readonly float[] _spread;
    private readonly Dense _hidden;
    private readonly Dense _output;

    public UrgencyNetwork(UrgencyExample[] examples, Random random)
    {
        Scale[] scales = [Scale.Of(examples.Select(row => row.Cases)), Scale.Of(examples.Select(row => row.Change))];
        (_centre, _spread) = (
            [.. scales.Select(scale => (float)scale.Mean)],
            [.. scales.Select(scale => (float)Math.Max(1, scale.Deviation))]
        );
        (_hidden, _output) = (new(2, Hidden, random, gain: 2), new(Hidden, 3, random));
        float[] inputs = [.. examples.SelectMany(row => Standardised([(float)row.Cases, (float)row.Change]))];
        float[] labels = [.. examples.SelectMany(row => row.Probabilities).Select(chance => (float)chance)];
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            // The gradient of cross-entropy in the logits is the softmax less the labels, and a sigmoid's slope is h·(1
            // − h).
            var (hidden, slopes) = Forward(inputs);
            TensorPrimitives.Subtract(slopes, labels, slopes);
            var hiddenSlopes = new float[hidden.Length];
            _output.Backward(hidden, slopes, hiddenSlopes, examples.Length);
            for (var i = 0; i < hidden.Length; i++)
            {
                hiddenSlopes[i] *= hidden[i] * (1 - hidden[i]);
            }

            _hidden.Backward(inputs, hiddenSlopes, [], examples.Length);
            _hidden.Update(0.03, decay: 0);
            _output.Update(0.03, decay: 0);
        }
    }

    public float[] Predict(float[] situation) => Forward(Standardised(situation)).Chances;

    public byte[] Export()
    {
        var graph = new OnnxGraph("simlr-urgency");
        var inputs = graph.Apply(
            "Div",
            graph.Apply("Sub", graph.Input("situation", 2), graph.Floats(_centre, 2)),
            graph.Floats(_spread, 2)
        );
        graph.Output(
            "probabilities",
            graph.Apply("Softmax", _output.AddTo(graph, graph.Apply("Sigmoid", _hidden.AddTo(graph, inputs)))),
            3
        );
        return graph.ToBytes();
    }

    private float[] Standardised(float[] situation) =>
        [.. situation.Select((value, i) => (value - _centre[i]) / _spread[i])];

    private (float[] Hidden, float[] Chances) Forward(float[] inputs)
    {
        var rows = inputs.Length / 2;
        var (hidden, chances) = (new float[rows * Hidden], new float[rows * 3]);
        _hidden.Forward(inputs, hidden, rows);
        TensorPrimitives.Sigmoid(hidden, hidden);
        _output.Forward(hidden, chances, rows);
        for (var row = 0; row < rows; row++)
        {
            var logits = chances.AsSpan(3 * row, 3);
            TensorPrimitives.Subtract(logits, TensorPrimitives.Max<float>(logits), logits);
            TensorPrimitives.SoftMax(logits, logits);
        }

        return (hidden, chances);
    }
}
