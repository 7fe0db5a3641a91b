using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir;

/// <summary>The learnt parts of the model: in ONNX when serving, in the trainer's own arrays while training.</summary>
internal interface ISeirGraphs
{
    /// <summary>The encoders' shared weights, in the order of <see cref="SeirDesign.Terms"/>.</summary>
    IReadOnlyList<double> Weights { get; }

    /// <summary>Fills the rates and start factors of <paramref name="path"/>.</summary>
    void Encode(SeirInputs inputs, int block, CovariateWindow covariates, Trajectory path);

    /// <summary>
    /// The trees' forecast of a covariate's change, for each row made by <see cref="CovariateOutlook.Describe"/>.
    /// </summary>
    float[] CovariateChanges(int covariate, float[] rows);

    /// <summary>
    /// For each row made by <see cref="HeadInputs"/>, the 23 factors that turn a point forecast of one of the outputs
    /// into quantiles.
    /// </summary>
    float[] QuantileFactors(int output, float[] rows);
}
