using System.Numerics.Tensors;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;

namespace Bellwether.Models.Seasons;

/// <summary>For one of a forecast's paths, the way to draw how it goes on.</summary>
internal delegate DrawOnward Continuation(int path);

/// <param name="shared">Uniform draws that are the same for every location.</param>
/// <param name="values">It is filled with the value of each period after the forecast's last.</param>
internal delegate void DrawOnward(ReadOnlySpan<double> shared, Span<double> values);

/// <summary>
/// A forecast's paths, carried on from where each ends: as past seasons went on, or where there are few or they keep to
/// no time of year, as the network of <c>prior</c> expects. Draws with one number belong together across locations.
/// </summary>
internal sealed class SeasonPaths
{
    /// <summary>With one draw each, 200 paths would leave a date's chance to luck.</summary>
    public const int DrawsOfPath = 2;

    public const int Count = PathValues.UsualCount * DrawsOfPath;

    private const int SharedOfDraw = 4;

    private static readonly double[] Shared = SharedDraws();

    private readonly Course _course;
    private readonly int _periods;
    private readonly double _shareOfSeasons;
    private readonly Continuation? _bySeason;
    private readonly Lazy<Continuation> _byNetwork;

    /// <param name="periods">How many after the forecast's last.</param>
    public SeasonPaths(Course course, PathRecipe recipe, int periods)
    {
        (_course, _periods) = (course, periods);
        var random = Randomness.For(0, $"season of {course.Forecast.Location}");
        var regularity = Seasonality.Of(course.Snapshot, course.Signal.Name, course.Step).Regularity;
        var seasons = regularity > 0 && periods > 0 ? PastSeasons.Of(course, periods) : null;
        _bySeason = seasons?.ContinuationOf(course, random);
        _byNetwork = new(() => NetworkCourse.ContinuationOf(course, recipe, periods));

        // n regular seasons carry n²/(n² + 1) of the paths: one has half, and three have nine in ten.
        var squared = _bySeason is null ? 0 : seasons!.Years * seasons.Years;
        _shareOfSeasons = regularity * squared / (squared + 1);
    }

    /// <summary>
    /// Each draw's values after the forecast's last period, in one array that is used again for the next. Draw n goes
    /// on from the path n / <see cref="DrawsOfPath"/>.
    /// </summary>
    public IEnumerable<double[]> Draws()
    {
        var values = new double[_periods];
        for (var path = 0; path < _course.Count; path++)
        {
            DrawOnward? bySeason = null, byNetwork = null;
            for (var draw = path * DrawsOfPath; draw < (path + 1) * DrawsOfPath; draw++)
            {
                var shared = Shared.AsSpan(draw * SharedOfDraw, SharedOfDraw);
                if (_periods > 0)
                {
                    var onward = shared[0] < _shareOfSeasons ? bySeason ??= _bySeason!(path) : byNetwork ??= _byNetwork.Value(path);
                    onward(shared[1..], values);
                    TensorPrimitives.Clamp(values, 0, _course.Ceiling, values);
                }

                yield return values;
            }
        }
    }

    private static double[] SharedDraws()
    {
        var random = Randomness.For(0, "seasons");
        return [.. Enumerable.Range(0, Count * SharedOfDraw).Select(_ => random.NextDouble())];
    }
}
