using System.Globalization;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Columns;
using Bellwether.Models.Onnx;

namespace Bellwether.Models.Imported;

/// <summary>
/// An imported graph that names columns of the panel: in its metadata, or as one input for each. It gives quantiles of
/// the labels that <c>features</c> exports, by step and then level.
/// </summary>
internal sealed class ColumnGraph
{
    private const string ColumnsKey = "columns";
    private const string LevelsKey = "levels";

    private readonly OnnxSession _session;
    private readonly double[] _scores;

    private ColumnGraph(OnnxSession session, IReadOnlyList<string> names, Step step)
    {
        _session = session;
        Names = ColumnSet.Open(step, target: "").Only(names).Names;
        if (session.InputWidths.Sum() != Names.Count || session.InputWidths.Contains(0))
        {
            throw Broken(
                $"float inputs of shape [rows, n], with {Text.Count(Names.Count, "column")} in all, as it names"
            );
        }

        _scores = session.Metadata.TryGetValue(LevelsKey, out var levels) ? ScoresOf(levels) : Quantiles.NormalScores;
        var outputs = Run(new float[Names.Count]).Length;
        Steps =
            outputs > 0 && outputs % _scores.Length == 0
                ? outputs / _scores.Length
                : throw Broken(
                    $"a float output with {_scores.Length} quantiles for each step ahead, or its "
                        + $"own '{LevelsKey}' in its metadata"
                );
    }

    public IReadOnlyList<string> Names { get; }

    public int Steps { get; }

    /// <summary>Null for a graph that names none.</summary>
    public static ColumnGraph? In(OnnxSession session, Step step)
    {
        if (session.Metadata.TryGetValue(ColumnsKey, out var listed))
        {
            return new(session, listed.Split(',', StringSplitOptions.TrimEntries), step);
        }

        var isNamed =
            session.InputNames.Count > 1
            || (session.InputWidths is [1] && ColumnSet.Open(step, "").Names.Contains(session.InputNames[0]));
        return isNamed ? new(session, session.InputNames, step) : null;
    }

    /// <summary>By step, the label at each of the 23 levels; null if any is not finite.</summary>
    public double[][]? Labels(float[] row) =>
        Run(row) is var outputs && outputs.All(float.IsFinite)
            ?
            [
                .. outputs
                    .Chunk(_scores.Length)
                    .Select(step => Quantiles.Interpolated(_scores, [.. step.Order().Select(label => (double)label)])),
            ]
            : null;

    private static double[] ScoresOf(string text)
    {
        var levels = Array.ConvertAll(text.Split(','), word =>
            double.TryParse(word, CultureInfo.InvariantCulture, out var level) ? level : double.NaN
        );
        return levels.Length > 1 && levels.Prepend(0).Zip(levels.Append(1)).All(pair => pair.First < pair.Second)
            ? Array.ConvertAll(levels, Quantiles.ScoreOfLevel)
            : throw Broken($"two or more '{LevelsKey}' that rise between 0 and 1, not '{text}'");
    }

    private static BellwetherException Broken(string rule) =>
        BellwetherException.BadData($"An imported model must have {rule}.");

    private float[] Run(float[] row)
    {
        var (widths, taken) = (_session.InputWidths, 0);
        return _session.Run(1, [.. widths.Select(width => row[taken..(taken += width)])])[0];
    }
}
