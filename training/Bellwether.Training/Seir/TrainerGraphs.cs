using Bellwether.Models.Seir;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>The model's learnt parts as the trainer holds them, and their export.</summary>
internal sealed class TrainerGraphs(SeirDesign design, IReadOnlyDictionary<int, CovariateTrees> trees) : ISeirGraphs
{
    private readonly Dictionary<string, int> _rowOfLocation = design
        .Locations.Index()
        .ToDictionary(pair => pair.Item, pair => pair.Index);

    public Encoders Encoders { get; } = new(design);

    public QuantileHead Head { get; } = new(SeirOutput.Of(design).Count);

    public IReadOnlyList<double> Weights => Encoders.Weights;

    public void Encode(SeirInputs inputs, int block, CovariateWindow covariates, Trajectory path)
    {
        var rows = inputs
            .Locations.Skip(block * Grid.Width)
            .Take(Grid.Width)
            .Select(location => _rowOfLocation.GetValueOrDefault(location, -1));
        Encoders.Forward(Encoders.LocalOf(rows), covariates, path);
    }

    public float[] CovariateChanges(int covariate, float[] rows) => trees[covariate].Predict(rows);

    public float[] QuantileFactors(int output, float[] rows) => Head.Factors(output, rows);

    public Dictionary<string, byte[]> Export() =>
        new(trees.Select(pair => KeyValuePair.Create(OnnxGraphs.TreesFile(pair.Key), pair.Value.Export())))
        {
            [OnnxGraphs.EncoderFile] = Encoders.Export(),
            [OnnxGraphs.HeadFile] = Head.Export(),
        };
}
