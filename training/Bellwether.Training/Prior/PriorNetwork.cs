using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;
using Bellwether.Models.Panels;
using Bellwether.Training.Export;
using Bellwether.Training.Layers;
using Bellwether.Training.Prior.Simulation;
using Onnx;

namespace Bellwether.Training.Prior;

/// <summary>
/// A linear layer, two residual ReLU blocks and a linear layer, from the inputs to nine quantiles at each knot. It is
/// trained on the pinball loss.
/// </summary>
internal sealed class PriorNetwork
{
    public const int Batch = 256;

    private const int Blocks = 2;

    // The far knots serve the peak and late locations. The near ones are what most forecasts are.
    private const int NearKnots = 7;
    private const float FarWeight = 0.3f;

    private static readonly float[] Levels = [.. LogLayout.Levels.Select(level => (float)Quantiles.Levels[level])];

    private readonly LogLayout _layout;
    private readonly Dense[] _layers;
    private readonly float[] _scales;
    private readonly float[] _inputs = new float[Batch * LogInputs.Count];
    private readonly float[][] _states;
    private readonly float[][] _hidden;
    private readonly float[] _outputs;
    private readonly float[] _stateGradient;
    private readonly float[] _hiddenGradient;

    public PriorNetwork(LogLayout layout, Random random)
    {
        _layout = layout;
        var width = layout.Step == Step.Week ? 160 : 96;
        var padded = Matrices.Padded(layout.Outputs);
        _layers =
        [
            new(LogInputs.Count, width, random),
            .. Enumerable
                .Range(0, Blocks)
                .SelectMany(_ =>
                    new Dense[] { new(width, width, random, gain: 2), new(width, width, random, gain: 0.5) }
                ),
            new(width, padded, random, gain: 0.1),
        ];
        _states = [.. Enumerable.Range(0, Blocks + 1).Select(_ => new float[Batch * width])];
        _hidden = [.. Enumerable.Range(0, Blocks).Select(_ => new float[Batch * width])];
        _outputs = new float[Batch * padded];
        _stateGradient = new float[Batch * width];
        _hiddenGradient = new float[Batch * width];

        // It starts as a random walk, and its outputs are in units of that walk's spread.
        _scales = new float[padded];
        for (var i = 0; i < layout.Outputs; i++)
        {
            var weeks = layout.Knots[i / Levels.Length] * layout.Step.Rules().UsualDays / 7.0;
            _scales[i] = (float)(0.2 * Math.Sqrt(1 + weeks));
            _layers[^1].Bias[i] = (float)Quantiles.NormalScores[LogLayout.Levels[i % Levels.Length]];
        }
    }

    public IReadOnlyList<Dense> Layers => _layers;

    /// <summary>
    /// The network that <see cref="ToOnnx"/> wrote, whose first constants are its layers' weights and biases.
    /// </summary>
    public static PriorNetwork From(LogLayout layout, byte[] graph)
    {
        var network = new PriorNetwork(layout, new(0));
        var constants = ModelProto.Parser.ParseFrom(graph).Graph.Initializer;
        foreach (var (i, layer) in network._layers.Index())
        {
            MemoryMarshal.Cast<byte, float>(constants[2 * i].RawData.Span).CopyTo(layer.Parameters);
            MemoryMarshal.Cast<byte, float>(constants[2 * i + 1].RawData.Span).CopyTo(layer.Bias);
        }

        return network;
    }

    /// <summary>Takes one step on a batch, and returns its mean loss.</summary>
    public double Learn(ReadOnlySpan<PriorRow> batch, double rate, double decay)
    {
        var loss = Differentiate(batch);
        foreach (var layer in _layers)
        {
            layer.Update(rate, decay);
        }

        return loss / batch.Length;
    }

    /// <summary>A batch's summed loss. Its gradient is added to the layers'.</summary>
    public double Differentiate(ReadOnlySpan<PriorRow> batch)
    {
        var rows = batch.Length;
        for (var row = 0; row < rows; row++)
        {
            batch[row].Inputs.CopyTo(_inputs, row * LogInputs.Count);
        }

        Forward(rows);
        var loss = 0.0;
        for (var row = 0; row < rows; row++)
        {
            loss += ReplaceWithSlopes(_outputs.AsSpan(row * _scales.Length, _scales.Length), batch[row].Changes);
        }

        Array.Clear(_stateGradient);
        _layers[^1].Backward(_states[Blocks], _outputs, _stateGradient, rows);
        for (var block = Blocks - 1; block >= 0; block--)
        {
            Array.Clear(_hiddenGradient);
            _layers[2 * block + 2].Backward(_hidden[block], _stateGradient, _hiddenGradient, rows);
            Relu.Backward(_hidden[block], _hiddenGradient);
            _layers[2 * block + 1].Backward(_states[block], _hiddenGradient, _stateGradient, rows);
        }

        _layers[0].Backward(_inputs, _stateGradient, [], rows);
        return loss;
    }

    /// <summary>From rows of inputs, end to end, to their changes by knot and level.</summary>
    public float[] Predict(float[] inputs)
    {
        List<float> changes = [];
        lock (_inputs)
        {
            foreach (var batch in inputs.Chunk(_inputs.Length))
            {
                var rows = batch.Length / LogInputs.Count;
                batch.CopyTo(_inputs, 0);
                Forward(rows);
                changes.AddRange(
                    _outputs
                        .Chunk(_scales.Length)
                        .Take(rows)
                        .SelectMany(row => row.Take(_layout.Outputs).Select((output, i) => output * _scales[i]))
                );
            }
        }

        return [.. changes];
    }

    public byte[] ToOnnx()
    {
        var graph = new OnnxGraph($"prior-{_layout.Step.Name()}");
        var state = _layers[0].AddTo(graph, graph.Input("features", LogInputs.Count));
        for (var block = 0; block < Blocks; block++)
        {
            var hidden = graph.Apply("Relu", _layers[2 * block + 1].AddTo(graph, state));
            state = graph.Apply("Add", state, _layers[2 * block + 2].AddTo(graph, hidden));
        }

        var changes = graph.Apply("Mul", _layers[^1].AddTo(graph, state), graph.Floats(_scales, _scales.Length));
        graph.Output(
            "changes",
            graph.Apply("Slice", changes, graph.Integers(0), graph.Integers(_layout.Outputs), graph.Integers(1)),
            _layout.Outputs
        );
        return graph.ToBytes();
    }

    // The slope of the pinball loss is 1[q > y] − τ.
    private float ReplaceWithSlopes(Span<float> outputs, float[] changes)
    {
        var loss = 0f;
        for (var knot = 0; knot < changes.Length; knot++)
        {
            var weight =
                float.IsNaN(changes[knot]) ? 0
                : knot < NearKnots ? 1
                : FarWeight;
            var truth = weight > 0 ? changes[knot] / _scales[knot * Levels.Length] : 0;
            var quantiles = outputs.Slice(knot * Levels.Length, Levels.Length);
            for (var level = 0; level < quantiles.Length; level++)
            {
                var excess = quantiles[level] - truth;
                quantiles[level] = weight * (MathF.CopySign(0.5f, excess) + 0.5f - Levels[level]);
                loss += quantiles[level] * excess;
            }
        }

        outputs[_layout.Outputs..].Clear();
        return loss;
    }

    private void Forward(int rows)
    {
        Array.Clear(_states[0]);
        _layers[0].Forward(_inputs, _states[0], rows);
        for (var block = 0; block < Blocks; block++)
        {
            Array.Clear(_hidden[block]);
            _layers[2 * block + 1].Forward(_states[block], _hidden[block], rows);
            Relu.Forward(_hidden[block]);
            _states[block].CopyTo(_states[block + 1], 0);
            _layers[2 * block + 2].Forward(_hidden[block], _states[block + 1], rows);
        }

        Array.Clear(_outputs);
        _layers[^1].Forward(_states[Blocks], _outputs, rows);
    }
}
