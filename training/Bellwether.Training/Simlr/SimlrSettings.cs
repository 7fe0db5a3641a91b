using Bellwether.Core;
using Bellwether.Models.Simlr;

namespace Bellwether.Training.Simlr;

/// <summary>Every setting of the model, with its default and range.</summary>
internal sealed class SimlrSettings(Settings settings)
{
    public Expert Expert { get; } = settings.Choice("expert", Expert.Mixture);

    /// <summary>A JSON file of policies and probability tables by region.</summary>
    public string? Tables { get; } = settings.Words("tables");

    /// <summary>How many past weeks the rates' trends are fitted to.</summary>
    public int History { get; } = settings.Whole("history", 26, 4, 10_000);

    /// <summary>
    /// How many weeks' worth of all regions' trends each region's own regression is given. The paper's is 0.
    /// </summary>
    public double Pooling { get; } = settings.Number("pooling", 10, 0, 1e6);

    /// <summary>Whether the regressions have a constant, as the paper's do and its authors' code does not.</summary>
    public bool Intercept { get; } = settings.Flag("intercept", true);

    /// <summary>The growth expert's weight in the mixture. The paper's is 0.</summary>
    public double GrowthWeight { get; } = settings.Number("growth-weight", 0.75, 0, 1);

    public double Damping { get; } = settings.Number("damping", 0.75, 0, 1);

    /// <summary>Whether a policy change moves cases. In the paper it only ends the trend.</summary>
    public bool PolicyEffect { get; } = settings.Flag("policy-effect", true);

    public int Paths { get; } = settings.Whole("paths", 401, 23, 100_000);
}
