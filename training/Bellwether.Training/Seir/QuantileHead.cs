using System.Numerics.Tensors;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Seir;
using Bellwether.Training.Export;
using Bellwether.Training.Optimisers;

namespace Bellwether.Training.Seir;

/// <summary>A point forecast, what the head is told about it, and what then happened.</summary>
internal sealed record HeadExample(float[] Row, double Point, double Truth);

/// <summary>
/// Turns a point forecast into quantiles: positive steps g = exp(W·x) are summed over the levels, divided by the sum at
/// the median, and multiply the point. So quantiles cannot cross, and the median is the compartments' own. Each output
/// has its own W, trained on the weighted interval score.
/// </summary>
internal sealed class QuantileHead(int outputs)
{
    private const int Levels = Quantiles.Count;
    private const int Size = HeadInputs.Features * Levels;
    private const int Steps = 500;
    private const int Batch = 128;

    // The pull toward the starting spread, in examples' worth. Errors of one location on neighbouring days are
    // nearly one example, and a free head fits them too well.
    private const float Prior = 5;

    private static readonly float[] Start = Initial();

    // By level, then feature.
    private readonly float[][] _weights = [.. Enumerable.Range(0, outputs).Select(_ => Start.ToArray())];

    public Span<float> WeightsOf(int output) => _weights[output];

    public void Train(int output, IReadOnlyList<HeadExample> examples, Random random)
    {
        var (optimiser, gradient) = (new Adam(Size), new float[Size]);
        for (var step = 0; step < Steps && examples.Count > 0; step++)
        {
            Array.Clear(gradient);
            for (var i = 0; i < Batch; i++)
            {
                Differentiate(output, examples[random.Next(examples.Count)], gradient);
            }

            Shrink(output, gradient, Batch * Prior / examples.Count);
            optimiser.Step(_weights[output], gradient, 0.02 * (1 - (double)step / Steps));
        }
    }

    /// <summary>
    /// One example's WIS, relative to its size so that small locations count too. Its gradient is added to
    /// <paramref name="gradient"/>.
    /// </summary>
    public double Differentiate(int output, HeadExample example, Span<float> gradient)
    {
        Span<double> steps = stackalloc double[Levels];
        Span<double> factors = stackalloc double[Levels];
        Span<double> slopes = stackalloc double[Levels];
        var median = Forward(output, example.Row, steps, factors);
        var (weight, loss, throughMedian) = (2.0 / Levels / (example.Point + 1), 0.0, 0.0);
        for (var level = 0; level < Levels; level++)
        {
            var excess = example.Point * factors[level] - example.Truth;
            var pinball = weight * ((excess >= 0 ? 1 : 0) - Quantiles.Levels[level]);
            loss += pinball * excess;
            slopes[level] = pinball * example.Point / median;
            throughMedian += slopes[level] * factors[level];
        }

        // A step raises its own level and all above it, and lowers every level through the median if it lies at or
        // below that.
        var above = 0.0;
        for (var level = Levels - 1; level >= 0; level--)
        {
            above += slopes[level];
            var row = gradient.Slice(level * HeadInputs.Features, HeadInputs.Features);
            TensorPrimitives.MultiplyAdd(
                example.Row,
                (float)(steps[level] * (above - (level <= Quantiles.MedianIndex ? throughMedian : 0))),
                row,
                row
            );
        }

        return loss;
    }

    public float[] Factors(int output, float[] rows)
    {
        var (steps, factors) = (new double[Levels], new double[Levels]);
        return
        [
            .. rows.Chunk(HeadInputs.Features)
                .SelectMany(row =>
                {
                    Forward(output, row, steps, factors);
                    return factors.Select(factor => (float)factor);
                }),
        ];
    }

    public byte[] Export()
    {
        var graph = new OnnxGraph("seir-quantiles");
        var weights = graph.Apply(
            "Transpose",
            graph.Floats([.. _weights.SelectMany(output => output)], outputs * Levels, HeadInputs.Features)
        );
        var steps = graph.Apply("Exp", graph.Apply("MatMul", graph.Input("features", HeadInputs.Features), weights));
        var sums = graph.Apply(
            "CumSum",
            graph.Apply("Reshape", steps, graph.Integers(-1, outputs, Levels)),
            graph.Integer(2)
        );
        var factors = graph.Apply(
            "Div",
            sums,
            graph.Apply("Gather", [sums, graph.Integers(Quantiles.MedianIndex)], ("axis", 2L))
        );
        graph.Output(
            "factors",
            graph.Apply("Reshape", factors, graph.Integers(-1, outputs * Levels)),
            outputs * Levels
        );
        return graph.ToBytes();
    }

    // A log-logistic spread whose 80% interval is the point times and divided by 1.6 for a count of 20, and narrower
    // for larger counts. Steps above the lowest level grow with the spread, so the weight on the size is the same for
    // all of them.
    private static float[] Initial()
    {
        double[] factors = [0, .. Quantiles.Levels.Select(level => Math.Pow(level / (1 - level), 0.22))];
        var weights = new float[Size];
        for (var level = 0; level < Levels; level++)
        {
            weights[level * HeadInputs.Features] = (float)Math.Log(factors[level + 1] - factors[level]);
            weights[level * HeadInputs.Features + 1] = level == 0 ? 0 : -0.5f;
        }

        return weights;
    }

    private void Shrink(int output, Span<float> gradient, float strength)
    {
        for (var i = 0; i < Size; i++)
        {
            gradient[i] += strength * (_weights[output][i] - Start[i]);
        }
    }

    private double Forward(int output, ReadOnlySpan<float> row, Span<double> steps, Span<double> factors)
    {
        var sum = 0.0;
        for (var level = 0; level < Levels; level++)
        {
            steps[level] = Math.Exp(
                TensorPrimitives.Dot(row, _weights[output].AsSpan(level * HeadInputs.Features, HeadInputs.Features))
            );
            factors[level] = sum += steps[level];
        }

        var median = factors[Quantiles.MedianIndex];
        TensorPrimitives.Divide(factors, median, factors);
        return median;
    }
}
