using Bellwether.Core.Calendar;
using Bellwether.Core.Detection;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;

namespace Bellwether.Models.Outlooks;

/// <summary>A location's forecast, and how its paths are made.</summary>
internal sealed record Reconciled(LocationForecast Forecast, PathRecipe Recipe);

/// <summary>The courses of one run's locations. A stored run gives the same as it did when it was made.</summary>
/// <param name="forecastOf">A location's forecast and how its paths are made; null if it has none.</param>
/// <param name="partsOf">The places that a place may be the sum of.</param>
internal sealed class Courses(
    Snapshot snapshot,
    string target,
    Step step,
    Func<string, Reconciled?> forecastOf,
    Func<string, IReadOnlyList<string>> partsOf
)
{
    private readonly Surprises _surprises = Surprises.Of(snapshot, target, step);
    private readonly Pasts _pasts = new(snapshot, target, step);

    public Course Of(string location)
    {
        var (forecast, recipe) = forecastOf(location)!;
        var read = _pasts.ReadFor(location);
        var paths = PathValues.Of(forecast, recipe);
        return new(read, snapshot.Catalog[target], _pasts.PastOf(read, location), forecast, paths)
        {
            Finding = _surprises.FindingOf(location),
            BeforeJump = _surprises.HasJustJumped(location) ? _pasts.PastOf(_surprises.Without, location) : null,
            Ceiling = recipe.Ceiling ?? double.MaxValue,
            Open = OpenPaths.Of(_pasts.OpenIn(read, location), paths, step, location),
            Dependence = recipe.Dependence,
            Parts = PartsOf(location),
        };
    }

    /// <summary>The locations that are sums, the widest first, and then the others.</summary>
    public IEnumerable<string> WidestFirst(IEnumerable<string> locations) =>
        locations.OrderBy(location =>
            PartsOf(location).Count == 0 ? int.MaxValue : snapshot.Places.AncestorsOf(location).Count()
        );

    public IReadOnlyList<string> PartsOf(string location) =>
        partsOf(location) is [_, ..] parts
        && forecastOf(location)?.Recipe.Sums is not null
        && parts.All(part => forecastOf(part) is not null)
            ? parts
            : [];
}
