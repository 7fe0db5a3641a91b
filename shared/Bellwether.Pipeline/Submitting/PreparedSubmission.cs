using Bellwether.Core.Forecasts;
using Bellwether.Formats.Hubverse;
using Bellwether.Models.Ensemble;

namespace Bellwether.Pipeline.Submitting;

/// <param name="Runs">One for each target that was written, in the mapping's order.</param>
internal sealed record PreparedSubmission(
    DateOnly RoundDate,
    IReadOnlyList<HubRow> Rows,
    IReadOnlyList<Run> Runs,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Warnings
)
{
    private const string EnsembleInBrief =
        "A weighted, recalibrated mean of quantiles from models trained across all locations.";

    private const string EnsembleInFull =
        "The members' quantiles are averaged with weights that follow their scores out of sample over the last year, "
        + "and the intervals are rescaled by their coverage in it. The members are quantile networks pooled over "
        + "locations and signals; a network trained on simulated epidemics, and the same adapted to the data; a "
        + "Gaussian process; and for admissions an SEIR model whose rates are driven by covariates. The newest weeks "
        + "are corrected for late reports where past releases are known.";

    /// <summary>The part of a metadata file that describes the model.</summary>
    public Dictionary<string, object?> Description()
    {
        var model = Runs[0].Header.Model;
        var isEnsemble = model == EnsembleModel.Id;
        return new()
        {
            ["model_name"] = $"Bellwether {model}",
            ["model_abbr"] = model.Value,
            ["designated_model"] = false,
            ["data_inputs"] = $"These series, as released by the forecast date: {string.Join(", ", Inputs)}.",
            ["methods"] = isEnsemble ? EnsembleInBrief : $"Bellwether's {model} model.",
            ["methods_long"] = isEnsemble
                ? EnsembleInFull
                : $"The {model} model of Bellwether, as its manual describes it.",
            ["ensemble_of_models"] = isEnsemble,
            ["ensemble_of_hub_models"] = false,
        };
    }
}
