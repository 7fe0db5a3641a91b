using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bellwether.Training.Optimisers;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Bellwether.Training.DeepCovid;

/// <summary>
/// Sixteen networks trained side by side, one in each lane of a vector: inputs → 16 → 8 → 1, each hidden layer linear,
/// batch-normalised, then ReLU. All read the same rows. A replica's bootstrap sample is its share of each row, which
/// weighs both its loss and its batch statistics.
/// </summary>
internal sealed class ReplicaBlock
{
    public const int Width = 16;

    public static readonly int[] Hidden = [16, 8];

    private const float Epsilon = 1e-5f;
    private const int Patience = 30;
    private const float LeastGain = 1e-5f;

    private readonly int _rows;
    private readonly Layer[] _layers;
    private readonly Floats[] _inputs;
    private readonly Floats[] _shares;
    private readonly Floats[] _labels;
    private readonly Floats[] _errors;

    /// <param name="inputs">By input, then row.</param>
    /// <param name="shares">For each row; they sum to 1 in each lane.</param>
    public ReplicaBlock(float[] inputs, Floats[] shares, Floats[] labels, Random random)
    {
        (_rows, _shares, _labels, _errors) = (shares.Length, shares, labels, new Floats[shares.Length]);
        _inputs = [.. inputs.Select(Vector512.Create)];
        var first = new Layer(inputs.Length / _rows, Hidden[0], _rows, offset: 0);
        _layers = [first, new(Hidden[0], Hidden[1], _rows, first.End)];
        Parameters = new Floats[_layers[1].End + Hidden[1] + 1];
        Gradient = new Floats[Parameters.Length];
        foreach (var layer in _layers)
        {
            Draw(Parameters.AsSpan(layer.Offset, layer.Inputs * layer.Units), Math.Sqrt(6.0 / layer.Inputs), random);
            Parameters.AsSpan(layer.Scales, layer.Units).Fill(Floats.One);
        }

        // A small last layer starts every replica near the mean label.
        Draw(Parameters.AsSpan(_layers[1].End, Hidden[1]), 0.1, random);
    }

    /// <summary>
    /// For each hidden layer its weights by unit, its scales and its shifts; then the output's weights and bias.
    /// </summary>
    public Floats[] Parameters { get; }

    public Floats[] Gradient { get; }

    /// <summary>
    /// Full-batch Adam. A lane stops after 30 epochs without a gain in its loss. Returns each lane's last mean squared
    /// error.
    /// </summary>
    public Floats Train(int epochs, float rate, float penalty)
    {
        var (optimiser, before) = (new Adam(Parameters.Length * Floats.Count), new Floats[Parameters.Length]);
        var (best, waited) = (Vector512.Create(float.MaxValue), Floats.Zero);
        for (var epoch = 1; epoch <= epochs; epoch++)
        {
            var loss = Forward();
            var (running, gained) = (
                Vector512.LessThan(waited, Vector512.Create((float)Patience)),
                Vector512.LessThan(loss, best - Vector512.Create(LeastGain))
            );
            (best, waited) = (
                Vector512.ConditionalSelect(gained, loss, best),
                Vector512.AndNot(waited + Floats.One, gained)
            );
            if (Vector512.EqualsAll(running.AsInt32(), Vector512<int>.Zero))
            {
                break;
            }

            Backward();
            for (var i = 0; i < Parameters.Length; i++)
            {
                (before[i], Gradient[i]) = (Parameters[i], Gradient[i] + penalty * Parameters[i]);
            }

            optimiser.Step(
                MemoryMarshal.Cast<Floats, float>(Parameters.AsSpan()),
                MemoryMarshal.Cast<Floats, float>(Gradient),
                rate
            );
            for (var i = 0; i < Parameters.Length; i++)
            {
                Parameters[i] = Vector512.ConditionalSelect(running, Parameters[i], before[i]);
            }
        }

        return Forward();
    }

    /// <summary>Each lane's mean squared error on its sample.</summary>
    public Floats Forward()
    {
        var below = _inputs;
        foreach (var layer in _layers)
        {
            for (var unit = 0; unit < layer.Units; unit++)
            {
                var values = layer.Normalised.AsSpan(unit * _rows, _rows);
                Combine(below, Parameters.AsSpan(layer.Offset + unit * layer.Inputs), 1, layer.Inputs, values);
                var (mean, variance) = (Dot(_shares, values), Floats.Zero);
                for (var row = 0; row < values.Length; row++)
                {
                    values[row] -= mean;
                    variance += _shares[row] * values[row] * values[row];
                }

                (layer.Means[unit], layer.Gains[unit]) = (
                    mean,
                    Floats.One / Vector512.Sqrt(variance + Vector512.Create(Epsilon))
                );
                var (gain, scale, shift) = (
                    layer.Gains[unit],
                    Parameters[layer.Scales + unit],
                    Parameters[layer.Shifts + unit]
                );
                var outputs = layer.Outputs.AsSpan(unit * _rows, _rows);
                for (var row = 0; row < values.Length; row++)
                {
                    values[row] *= gain;
                    outputs[row] = Vector512.MaxNative(scale * values[row] + shift, Floats.Zero);
                }
            }

            below = layer.Outputs;
        }

        Combine(below, Parameters.AsSpan(_layers[1].End), 1, Hidden[1], _errors);
        var loss = Floats.Zero;
        for (var row = 0; row < _rows; row++)
        {
            _errors[row] += Parameters[^1] - _labels[row];
            loss += _shares[row] * _errors[row] * _errors[row];
        }

        return loss;
    }

    /// <summary>Fills <see cref="Gradient"/> for the last <see cref="Forward"/>.</summary>
    public void Backward()
    {
        var top = _layers[1];
        Gradient[^1] = Floats.Zero;
        for (var row = 0; row < _rows; row++)
        {
            Gradient[^1] += _errors[row] *= 2 * _shares[row];
        }

        for (var unit = 0; unit < top.Units; unit++)
        {
            Gradient[top.End + unit] = Dot(_errors, top.Outputs.AsSpan(unit * _rows, _rows));
            Combine(_errors, Parameters.AsSpan(top.End + unit), 1, 1, top.Slopes.AsSpan(unit * _rows, _rows));
        }

        Backward(top, _layers[0].Outputs);
        for (var input = 0; input < top.Inputs; input++)
        {
            Combine(
                top.Slopes,
                Parameters.AsSpan(top.Offset + input),
                top.Inputs,
                top.Units,
                _layers[0].Slopes.AsSpan(input * _rows, _rows)
            );
        }

        Backward(_layers[0], _inputs);
    }

    /// <summary>One lane's network, with the statistics of its whole sample folded into its weights.</summary>
    public Replica Fold(int lane) =>
        new([
            .. _layers.Select(layer =>
            {
                float[] factors =
                [
                    .. Enumerable
                        .Range(0, layer.Units)
                        .Select(unit => Parameters[layer.Scales + unit][lane] * layer.Gains[unit][lane]),
                ];
                return (
                    Enumerable
                        .Range(0, layer.Units * layer.Inputs)
                        .Select(i => factors[i / layer.Inputs] * Parameters[layer.Offset + i][lane])
                        .ToArray(),
                    factors
                        .Select(
                            (factor, unit) => Parameters[layer.Shifts + unit][lane] - factor * layer.Means[unit][lane]
                        )
                        .ToArray()
                );
            }),
            ([.. Parameters[_layers[1].End..^1].Select(weight => weight[lane])], [Parameters[^1][lane]]),
        ]);

    private static void Draw(Span<Floats> weights, double bound, Random random)
    {
        foreach (ref var weight in MemoryMarshal.Cast<Floats, float>(weights))
        {
            weight = (float)bound * (2 * random.NextSingle() - 1);
        }
    }

    private static Floats Dot(ReadOnlySpan<Floats> left, ReadOnlySpan<Floats> right)
    {
        var (even, odd, row) = (Floats.Zero, Floats.Zero, 0);
        for (; row + 1 < right.Length; row += 2)
        {
            even = Vector512.FusedMultiplyAdd(left[row], right[row], even);
            odd = Vector512.FusedMultiplyAdd(left[row + 1], right[row + 1], odd);
        }

        return row < right.Length ? even + odd + left[row] * right[row] : even + odd;
    }

    // sums = Σ_k weights[k·stride] · (the k-th run of rows in columns), two runs at a time to halve the traffic on the
    // sums.
    private static void Combine(
        ReadOnlySpan<Floats> columns,
        ReadOnlySpan<Floats> weights,
        int stride,
        int count,
        Span<Floats> sums
    )
    {
        sums.Clear();
        for (var k = 0; k < count; k += 2)
        {
            var other = Math.Min(k + 1, count - 1);
            var (first, second) = (weights[k * stride], other > k ? weights[other * stride] : Floats.Zero);
            var left = columns.Slice(k * sums.Length, sums.Length);
            var right = columns.Slice(other * sums.Length, sums.Length);
            for (var row = 0; row < sums.Length; row++)
            {
                sums[row] = Vector512.FusedMultiplyAdd(
                    second,
                    right[row],
                    Vector512.FusedMultiplyAdd(first, left[row], sums[row])
                );
            }
        }
    }

    // With x̂ the normalised value, g its gradient and w the shares: ∂loss/∂z = (g − w·Σg − w·x̂·Σ(g·x̂))/σ.
    private void Backward(Layer layer, Floats[] below)
    {
        for (var unit = 0; unit < layer.Units; unit++)
        {
            var slopes = layer.Slopes.AsSpan(unit * _rows, _rows);
            var values = layer.Normalised.AsSpan(unit * _rows, _rows);
            var shift = Floats.Zero;
            for (var row = 0; row < slopes.Length; row++)
            {
                shift += slopes[row] &= Vector512.GreaterThan(layer.Outputs[unit * _rows + row], Floats.Zero);
            }

            var (scale, factor) = (Dot(slopes, values), Parameters[layer.Scales + unit] * layer.Gains[unit]);
            (Gradient[layer.Scales + unit], Gradient[layer.Shifts + unit]) = (scale, shift);
            for (var row = 0; row < slopes.Length; row++)
            {
                slopes[row] = factor * (slopes[row] - _shares[row] * (shift + values[row] * scale));
            }

            for (var input = 0; input < layer.Inputs; input++)
            {
                Gradient[layer.Offset + unit * layer.Inputs + input] = Dot(slopes, below.AsSpan(input * _rows, _rows));
            }
        }
    }

    /// <summary>
    /// Where a hidden layer's parameters are, and its values by unit, then row. It has no bias: normalising would
    /// remove it.
    /// </summary>
    private sealed class Layer(int inputs, int units, int rows, int offset)
    {
        public int Inputs { get; } = inputs;

        public int Units { get; } = units;

        public int Offset { get; } = offset;

        public int Scales => Offset + Inputs * Units;

        public int Shifts => Scales + Units;

        public int End => Shifts + Units;

        public Floats[] Means { get; } = new Floats[units];

        public Floats[] Gains { get; } = new Floats[units];

        public Floats[] Normalised { get; } = new Floats[units * rows];

        public Floats[] Outputs { get; } = new Floats[units * rows];

        public Floats[] Slopes { get; } = new Floats[units * rows];
    }
}
