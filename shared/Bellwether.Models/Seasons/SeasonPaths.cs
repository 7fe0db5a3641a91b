using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;
using Bellwether.Core.Releases;
using Bellwether.Core.Reporting;
using Bellwether.Core.Signals;

namespace Bellwether.Models.Seasons;

/// <summary>For one of a forecast's paths, the way to draw how it goes on.</summary>
internal delegate DrawOnward Continuation(int path);

/// <param name="shared">Uniform draws that are the same for every location.</param>
/// <param name="values">It is filled with the value of each period after the forecast's last.</param>
internal delegate void DrawOnward(ReadOnlySpan<double> shared, Span<double> values);

/// <summary>
/// A forecast's paths, carried on from where each ends, in three ways that are mixed: as past waves went on, back
/// toward the usual year, and as the network of <c>prior</c> expects. Draws with one number belong together across
/// locations.
/// </summary>
internal static class SeasonPaths
{
    /// <summary>With one draw each, 200 paths would leave a date's chance to luck.</summary>
    public const int DrawsOfPath = 2;

    public const int Count = PathValues.UsualCount * DrawsOfPath;

    private const int SharedOfDraw = 4;

    private static readonly double[] Shared = SharedDraws();

    /// <summary>
    /// Each draw's values in some periods after the forecast's last. Draw n goes on from the path n /
    /// <see cref="DrawsOfPath"/>.
    /// </summary>
    public static double[][] After(Course course, int periods)
    {
        var draws = new double[Count][];
        if (periods == 0)
        {
            Array.Fill(draws, []);
            return draws;
        }

        var ways = WaysOn(course, periods);
        for (var path = 0; path < course.Count; path++)
        {
            var onward = new DrawOnward?[ways.Count];
            for (var draw = path * DrawsOfPath; draw < (path + 1) * DrawsOfPath; draw++)
            {
                var shared = Shared.AsSpan(draw * SharedOfDraw, SharedOfDraw);
                var way = 0;
                while (shared[0] >= ways[way].SharesSoFar)
                {
                    way++;
                }

                draws[draw] = new double[periods];
                (onward[way] ??= ways[way].Continuation.Value(path))(shared[1..], draws[draw]);
                TensorPrimitives.Clamp(draws[draw], 0, course.Ceiling, draws[draw]);
            }
        }

        return draws;
    }

    /// <summary>Whether a location has under a year of values that can be compared with its present ones.</summary>
    public static bool IsInFirstYear(Course course) =>
        IsInFirstYear(course.Snapshot, course.Signal.Name, course.Location, course.Past);

    public static bool IsInFirstYear(Snapshot snapshot, string signal, string location, Series past) =>
        snapshot.WithoutBreaks(signal, location, past).Known.Count() < past.Step.Rules().PerYear;

    private static List<(double SharesSoFar, Lazy<Continuation> Continuation)> WaysOn(Course course, int periods)
    {
        var random = Randomness.For(0, $"season of {course.Location}");
        var regularity = Seasonality.Of(course.Snapshot, course.Signal.Name, course.Step).Regularity;
        var seasons = regularity > 0 ? PastSeasons.Of(course, periods) : null;
        var byWaves = seasons?.ContinuationOf(course, random);
        var years = UsualYears.Of(course, periods);
        var byUsualYear = years.ContinuationOf(course, random);

        // Past waves keep a peak's shape best, so they come first. The other two ways share what is left.
        var ofWaves = byWaves is null ? 0 : regularity * TrustIn(seasons!.Years);
        var ofUsualYear = byUsualYear is null ? 0 : (1 - ofWaves) * TrustIn(years.Years - 1) / 2;
        return
        [
            (ofWaves, new(() => byWaves!)),
            (ofWaves + ofUsualYear, new(() => byUsualYear!)),
            (1, new(() => NetworkCourse.ContinuationOf(course, periods))),
        ];
    }

    // n²/(n² + 1): one earlier year has half of it, and three have nine tenths.
    private static double TrustIn(int years) => years * years / (years * years + 1.0);

    private static double[] SharedDraws()
    {
        var random = Randomness.For(0, "seasons");
        return [.. Enumerable.Range(0, Count * SharedOfDraw).Select(_ => random.NextDouble())];
    }
}
