using System.Collections.Concurrent;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Signals;
using Bellwether.Models.Forecasting;
using Bellwether.Models.Outlooks;

namespace Bellwether.Models.Totals;

/// <summary>
/// Makes a place that is the sum of others the sum of their paths, and takes its quantiles from that.
/// </summary>
/// <param name="own">The model's own forecast of each location.</param>
internal sealed class PathSums(
    PlaceSums sums,
    PathMaker paths,
    Signal signal,
    IReadOnlyDictionary<string, LocationForecast> own
)
{
    private readonly ConcurrentDictionary<string, Reconciled> _made = new();

    public Reconciled Of(string location) => _made.GetOrAdd(location, Make);

    private Reconciled Make(string location)
    {
        var forecast = own[location];
        var recipe = paths.RecipeFor(
            forecast,
            sums.WholeOf(location) is { } whole ? own.GetValueOrDefault(whole) : null
        );
        var parts = sums.PartsOf(location);
        if (parts.Count == 0 || !parts.All(own.ContainsKey))
        {
            return new(forecast, recipe);
        }

        var periods = parts
            .Select(Of)
            .SelectMany(part => PathValues.Of(part.Forecast, part.Recipe))
            .GroupBy(period => period.Horizon, period => period.Values)
            .ToDictionary(period => period.Key, period => Sum([.. period]));
        return new(
            forecast with
            {
                Horizons = [.. forecast.Horizons.Select(FromPaths)],
            },
            recipe with
            {
                Settling = recipe.Settling is { } settling ? FromPaths(settling) : null,
                Sums = [.. periods.Values],
            }
        );

        HorizonForecast FromPaths(HorizonForecast period) =>
            period with
            {
                Quantiles = Quantiles.Of(periods[period.Horizon]).Map(signal.Rounded),
            };
    }

    private static double[] Sum(List<double[]> parts) =>
        Enumerable.Range(0, PathValues.UsualCount).Select(path => parts.Sum(part => part[path])).Rounded();
}
