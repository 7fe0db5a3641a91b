using System.Numerics.Tensors;
using Bellwether.Training.Export;

namespace Bellwether.Training.Pooled;

/// <summary>
/// Puts the networks' inputs in standard deviations, clipped at six. An input that never varied is switched off.
/// </summary>
internal sealed class Standardiser
{
    private const float Limit = 6;

    private readonly float[] _gain;

    public Standardiser(IReadOnlyList<TrainingRow> rows)
    {
        _gain = new float[rows[0].Features.Length];
        Mean = new float[_gain.Length];
        var (sums, squares, total) = (new double[_gain.Length], new double[_gain.Length], rows.Sum(row => row.Weight));
        foreach (var row in rows)
        {
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += row.Weight * row.Features[i];
                squares[i] += row.Weight * row.Features[i] * row.Features[i];
            }
        }

        for (var i = 0; i < sums.Length; i++)
        {
            var variance = squares[i] / total - Math.Pow(sums[i] / total, 2);
            (Mean[i], _gain[i]) = ((float)(sums[i] / total), variance > 1e-9 ? (float)(1 / Math.Sqrt(variance)) : 0);
        }
    }

    public float[] Mean { get; }

    public void Apply(Span<float> row)
    {
        TensorPrimitives.Subtract(row, Mean, row);
        TensorPrimitives.Multiply(row, _gain, row);
        TensorPrimitives.Clamp(row, -Limit, Limit, row);
    }

    public string AddTo(OnnxGraph graph, string input) =>
        graph.Apply(
            "Clip",
            graph.Apply(
                "Mul",
                graph.Apply("Sub", input, graph.Floats(Mean, Mean.Length)),
                graph.Floats(_gain, _gain.Length)
            ),
            graph.Floats([-Limit]),
            graph.Floats([Limit])
        );
}
