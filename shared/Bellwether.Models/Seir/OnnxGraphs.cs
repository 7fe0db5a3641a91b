using System.Runtime.Intrinsics;
using Bellwether.Core.Forecasts;
using Bellwether.Models.Onnx;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir;

internal sealed class OnnxGraphs : ISeirGraphs
{
    /// <summary>
    /// Takes <c>covariates</c> and <c>location</c>; gives <c>rates</c>, <c>start_factors</c> and <c>weights</c>.
    /// </summary>
    public const string EncoderFile = "encoders.onnx";

    /// <summary>Takes <c>features</c>; gives 23 <c>factors</c> for each output.</summary>
    public const string HeadFile = "quantiles.onnx";

    private readonly OnnxSession _encoders;
    private readonly OnnxSession _head;
    private readonly Dictionary<int, OnnxSession> _trees;
    private readonly Dictionary<string, int> _rowOfLocation;
    private readonly (int Covariate, int Lag)[] _columns;

    public OnnxGraphs(ModelVersion version, SeirDesign design)
    {
        (_encoders, _head, _columns) = (new(version, EncoderFile), new(version, HeadFile), design.Columns());
        _trees = design
            .Covariates.Index()
            .Where(pair => pair.Item.Kind == CovariateKind.External)
            .ToDictionary(pair => pair.Index, pair => new OnnxSession(version, TreesFile(pair.Index)));
        _rowOfLocation = design.Locations.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var matrix = _encoders.Run(1, new float[InputWidth(design)], [0])[2];
        Weights = [.. design.Terms().Select(term => (double)matrix[term.Column * Compartments.Rates + (int)term.Rate])];
    }

    public IReadOnlyList<double> Weights { get; }

    public static string TreesFile(int covariate) => $"covariate-{covariate}.onnx";

    /// <summary>A model with no covariates still has one input column, since a tensor cannot be empty.</summary>
    public static int InputWidth(SeirDesign design) => Math.Max(1, design.Columns().Length);

    public void Encode(SeirInputs inputs, int block, CovariateWindow covariates, Trajectory path)
    {
        var (rows, width) = (covariates.Days * Grid.Width, Math.Max(1, _columns.Length));
        var (input, locations) = (new float[rows * width], new float[rows]);
        for (var row = 0; row < rows; row++)
        {
            var location = inputs.Locations.ElementAtOrDefault(block * Grid.Width + row % Grid.Width);
            locations[row] = _rowOfLocation.GetValueOrDefault(location ?? "", _rowOfLocation.Count);
        }

        for (var column = 0; column < _columns.Length; column++)
        {
            var values = covariates.Lagged(_columns[column].Covariate, _columns[column].Lag);
            for (var row = 0; row < rows; row++)
            {
                input[row * width + column] = (float)values[row / Grid.Width][row % Grid.Width];
            }
        }

        var outputs = _encoders.Run(rows, input, locations);
        for (var rate = 0; rate < Compartments.Rates; rate++)
        {
            for (var day = 0; day < covariates.Days; day++)
            {
                path[(Rate)rate, day] = Gather(
                    outputs[0],
                    day * Grid.Width * Compartments.Rates + rate,
                    Compartments.Rates
                );
            }
        }

        for (var i = 0; i < path.StartFactors.Length; i++)
        {
            path.StartFactors[i] = Gather(outputs[1], i, path.StartFactors.Length);
        }
    }

    public float[] CovariateChanges(int covariate, float[] rows) =>
        _trees[covariate].Run(rows.Length / CovariateOutlook.Features, rows)[0];

    public float[] QuantileFactors(int output, float[] rows)
    {
        var count = rows.Length / HeadInputs.Features;
        var all = _head.Run(count, rows)[0];
        return
        [
            .. all.Chunk(all.Length / count)
                .SelectMany(row => row.Skip(output * Quantiles.Count).Take(Quantiles.Count)),
        ];
    }

    private static Lanes Gather(float[] values, int first, int stride)
    {
        Span<double> lanes = stackalloc double[Grid.Width];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = values[first + lane * stride];
        }

        return Vector512.Create<double>(lanes);
    }
}
