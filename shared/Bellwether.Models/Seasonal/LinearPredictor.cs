using System.Numerics.Tensors;

namespace Bellwether.Models.Seasonal;

/// <summary>
/// The best forecast of each value of a stationary Gaussian series from all before it. The Durbin–Levinson recursion
/// finds them in n² steps, where solving the covariance matrix would take n³.
/// </summary>
internal sealed class LinearPredictor
{
    // For each index, the weights on the values before it, oldest first, and the variance of the error.
    private readonly double[][] _weights;
    private readonly double[] _variances;

    /// <param name="covariances">By lag. No series may be longer.</param>
    public LinearPredictor(double[] covariances)
    {
        (_weights, _variances) = (new double[covariances.Length][], new double[covariances.Length]);
        (_weights[0], _variances[0]) = ([], covariances[0]);
        for (var n = 1; n < covariances.Length; n++)
        {
            var shorter = _weights[n - 1];
            var partial = (covariances[n] - Dot(shorter, covariances.AsSpan(1))) / _variances[n - 1];
            var weights = _weights[n] = new double[n];
            weights[0] = partial;
            for (var i = 1; i < n; i++)
            {
                weights[i] = shorter[i - 1] - partial * shorter[n - 1 - i];
            }

            _variances[n] = _variances[n - 1] * (1 - partial * partial);
        }
    }

    /// <summary>A series to a given length, with each missing or future value forecast from those before it.</summary>
    public double[] Completed(ReadOnlySpan<double> series, int length)
    {
        var completed = new double[length];
        for (var i = 0; i < length; i++)
        {
            completed[i] = i < series.Length && !double.IsNaN(series[i]) ? series[i] : Dot(_weights[i], completed);
        }

        return completed;
    }

    /// <summary>
    /// The error in forecasting each known value but the first, and the variance that it should have.
    /// </summary>
    public IEnumerable<(double Error, double Variance)> Errors(double[] series)
    {
        var completed = Completed(series, series.Length);
        return Enumerable
            .Range(1, Math.Max(0, series.Length - 1))
            .Where(i => !double.IsNaN(series[i]))
            .Select(i => (series[i] - Dot(_weights[i], completed), _variances[i]));
    }

    /// <summary>The variance of the forecast for each of some periods after so many known values.</summary>
    public double[] VariancesAfter(int known, int periods)
    {
        var variances = new double[periods];
        for (var shocked = 0; shocked < periods; shocked++)
        {
            // How the error of one period carries into the later ones.
            var response = new double[periods];
            for (var ahead = shocked; ahead < periods; ahead++)
            {
                response[ahead] = ahead == shocked ? 1 : Dot(_weights[known + ahead].AsSpan(known), response);
                variances[ahead] += response[ahead] * response[ahead] * _variances[known + shocked];
            }
        }

        return variances;
    }

    private static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> values) =>
        TensorPrimitives.Dot(weights, values[..weights.Length]);
}
