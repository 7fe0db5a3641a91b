namespace Bellwether.Core.Cleaning;

/// <summary>The range and spread of a covariate over all locations and the days of a snapshot.</summary>
internal sealed record Scale(double Min, double Max, double Mean, double Deviation)
{
    public static Scale Of(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        if (known.Length == 0)
        {
            return new(0, 0, 0, 0);
        }

        var mean = known.Average();
        return new(known.Min(), known.Max(), mean, Math.Sqrt(known.Average(value => (value - mean) * (value - mean))));
    }

    /// <summary>Standard deviations from the mean. A constant or missing value gives 0, the mean.</summary>
    public double Standardise(double value) => Max > Min && double.IsFinite(value) ? (value - Mean) / Deviation : 0;

    public double Restore(double standardised) => Mean + standardised * Deviation;

    public double Clamp(double value) => Math.Clamp(value, Min, Max);
}
