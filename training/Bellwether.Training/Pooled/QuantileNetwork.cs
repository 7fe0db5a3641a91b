using System.Numerics.Tensors;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Training.Export;
using Bellwether.Training.Layers;

namespace Bellwether.Training.Pooled;

/// <summary>
/// One hidden ReLU layer and a linear skip, from the features to 23 quantiles at each step ahead, trained on the
/// pinball loss.
/// </summary>
internal sealed class QuantileNetwork
{
    public const int Batch = 256;

    // Changes in z are around 0.1, and the outputs learn best around 1.
    private const float LabelScale = 10;

    private static readonly float[] Levels = [.. Quantiles.Levels.Select(level => (float)level)];

    private readonly Standardiser _standardiser;
    private readonly Dense _hidden;
    private readonly Dense _output;
    private readonly Dense _skip;
    private readonly (float[] Hidden, float[] Output, float[] HiddenGradient) _scratch;

    private readonly int _steps;

    public QuantileNetwork(Standardiser standardiser, int steps, int hidden, Random random)
    {
        (_standardiser, _steps) = (standardiser, steps);
        _hidden = new(Features, hidden, random);
        _output = new(hidden, Width, random, gain: 0.1);
        _skip = new(Features, Width, random, gain: 0);
        _scratch = (new float[Batch * hidden], new float[Batch * Width], new float[Batch * hidden]);

        // It starts as a random walk.
        for (var i = 0; i < Outputs; i++)
        {
            _output.Bias[i] = (float)(
                0.4 * Quantiles.NormalScores[i % Quantiles.Count] * Math.Sqrt(1 + i / Quantiles.Count)
            );
        }
    }

    public IReadOnlyList<Dense> Layers => [_hidden, _output, _skip];

    public int Outputs => _steps * Quantiles.Count;

    private int Features => _standardiser.Mean.Length;

    private int Width => Matrices.Padded(Outputs);

    public void Train(RowSampler rows, int batches, PooledSettings settings, Random random)
    {
        var inputs = new float[Batch * Features];
        float[][] labels = [.. Enumerable.Range(0, Batch).Select(_ => new float[_steps])];
        float[] noise =
        [
            .. Enumerable.Range(0, 4 * inputs.Length).Select(_ => (float)(settings.Noise * random.NextNormal())),
        ];
        for (var batch = 0; batch < batches; batch++)
        {
            Draw(rows, inputs, labels);

            TensorPrimitives.Add(
                inputs,
                noise.AsSpan(random.Next(noise.Length - inputs.Length), inputs.Length),
                inputs
            );
            Differentiate(inputs, labels);
            foreach (var layer in Layers)
            {
                layer.Update(settings.LearningRate * (1 - (double)batch / batches), settings.Decay);
            }
        }
    }

    /// <summary>
    /// Fits a pooled autoregression to each step, and moves the quantiles by a share of the way from the median to it.
    /// </summary>
    /// <param name="count">How many rows to draw for that.</param>
    public void DrawTowardRegression(RowSampler rows, int count, float share)
    {
        // A change of about a third, on the monthly scale.
        const float Knee = 0.03f;

        var inputs = new float[count * Features];
        float[][] labels = [.. Enumerable.Range(0, count).Select(_ => new float[_steps])];
        Draw(rows, inputs, labels);
        var regression = new RidgeLine(inputs, Features);
        for (var step = 0; step < _steps; step++)
        {
            DrawToward(step, regression.Fit([.. labels.Select(changes => changes[step])], Knee), share);
        }
    }

    /// <summary>A batch's summed pinball loss. Its gradient is added to the layers'.</summary>
    public double Differentiate(float[] standardised, float[][] labels)
    {
        var (hidden, slopes, hiddenGradient) = _scratch;
        Forward(standardised, hidden, slopes, Batch);
        var loss = 0.0;
        for (var row = 0; row < Batch; row++)
        {
            slopes.AsSpan(row * Width + Outputs, Width - Outputs).Clear();
            for (var step = 0; step < _steps; step++)
            {
                var (truth, sum) = (LabelScale * labels[row][step], 0f);
                var quantiles = slopes.AsSpan(row * Width + step * Quantiles.Count, Quantiles.Count);
                if (float.IsNaN(truth))
                {
                    quantiles.Clear();
                    continue;
                }

                for (var level = 0; level < quantiles.Length; level++)
                {
                    // 1[q > y] − τ, without a branch that the processor would guess wrong half the time.
                    var excess = quantiles[level] - truth;
                    quantiles[level] = MathF.CopySign(0.5f, excess) + 0.5f - Levels[level];
                    sum += quantiles[level] * excess;
                }

                loss += sum;
            }
        }

        Array.Clear(hiddenGradient);
        _skip.Backward(standardised, slopes, [], Batch);
        _output.Backward(hidden, slopes, hiddenGradient, Batch);
        Relu.Backward(hidden, hiddenGradient);
        _hidden.Backward(standardised, hiddenGradient, [], Batch);
        return loss;
    }

    /// <summary>The changes in z, by step and level, for each row of raw features.</summary>
    public float[][] Predict(IReadOnlyList<float[]> rows)
    {
        float[] inputs = [.. rows.SelectMany(row => row)];
        for (var row = 0; row < rows.Count; row++)
        {
            _standardiser.Apply(inputs.AsSpan(row * Features, Features));
        }

        var outputs = new float[rows.Count * Width];
        Forward(inputs, new float[rows.Count * _hidden.Outputs], outputs, rows.Count);
        TensorPrimitives.Divide(outputs, LabelScale, outputs);
        return [.. outputs.Chunk(Width).Select(row => row[..Outputs])];
    }

    public string AddTo(OnnxGraph graph, string standardised)
    {
        var sum = graph.Apply(
            "Add",
            _output.AddTo(graph, graph.Apply("Relu", _hidden.AddTo(graph, standardised))),
            _skip.AddTo(graph, standardised)
        );
        return graph.Apply(
            "Div",
            graph.Apply("Slice", sum, graph.Integers(0), graph.Integers(Outputs), graph.Integers(1)),
            graph.Floats([LabelScale])
        );
    }

    private void Draw(RowSampler rows, float[] standardised, float[][] labels)
    {
        for (var row = 0; row < labels.Length; row++)
        {
            rows.Next(standardised.AsSpan(row * Features, Features), labels[row]);
            _standardiser.Apply(standardised.AsSpan(row * Features, Features));
        }
    }

    // q + share·(line − median) is linear in the last layers' weights, so it changes only them.
    private void DrawToward(int step, float[] line, float share)
    {
        foreach (var layer in (Dense[])[_output, _skip])
        {
            // The bias is the last row, as the intercept is the line's last number.
            for (var input = 0; input <= layer.Inputs; input++)
            {
                var quantiles = layer.Parameters.AsSpan(input * Width + step * Quantiles.Count, Quantiles.Count);
                var goal = layer == _skip ? LabelScale * line[input] : 0;
                TensorPrimitives.Add(quantiles, share * (goal - quantiles[Quantiles.MedianIndex]), quantiles);
            }
        }
    }

    private void Forward(float[] inputs, float[] hidden, float[] outputs, int rows)
    {
        Array.Clear(hidden);
        Array.Clear(outputs);
        _hidden.Forward(inputs, hidden, rows);
        Relu.Forward(hidden);
        _output.Forward(hidden, outputs, rows);
        _skip.Forward(inputs, outputs, rows);
    }
}
