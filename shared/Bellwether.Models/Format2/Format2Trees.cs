using Bellwether.Core.Forecasts;
using Bellwether.Models.Onnx;
using Bellwether.Models.Pooled;

namespace Bellwether.Models.Format2;

/// <summary>The boosted trees that a pooled model of format 1 or 2 may hold beside its networks.</summary>
internal static class Format2Trees
{
    // It takes the columns with the step appended, and gives changes over the root of the step.
    private const string File = "trees.onnx";

    // The places among the 23 of the levels 0.025, 0.25, 0.5, 0.75 and 0.975.
    private static readonly int[] Levels = [1, 6, 11, 16, 21];

    public static ChangeModel Beside(ChangeModel networks, ModelVersion version, double weight)
    {
        var trees = new OnnxSession(version, File);
        return (rows, steps) =>
            [
                .. networks(rows, steps)
                    .Zip(rows, (own, row) => own.Zip(steps, (changes, step) => Blend(changes, row, step)).ToArray()),
            ];

        double[] Blend(double[] changes, float[] row, int step)
        {
            var learnt = trees.Run(1, [.. row, step])[0].Select(change => change * Math.Sqrt(step));
            var all = Quantiles.Interpolated(
                [.. Levels.Select(level => Quantiles.NormalScores[level])],
                [.. learnt.Order()]
            );
            return [.. changes.Zip(all, (own, theirs) => double.Lerp(own, theirs, weight))];
        }
    }
}
