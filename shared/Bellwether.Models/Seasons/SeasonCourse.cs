using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Outlooks;

namespace Bellwether.Models.Seasons;

/// <summary>A location's value in each period of a window, in each of the season's draws.</summary>
/// <param name="Draws">By draw, then period. A period that was never reported is 0.</param>
internal sealed record SeasonCourse(Course Course, DateOnly[] Dates, double[][] Draws)
{
    public Step Step => Course.Step;

    /// <summary>The number of periods that have been reported, or should have been.</summary>
    public int Reported => Dates.Count(date => date <= Course.Forecast.NewestDatum);

    /// <param name="later">The draws after the forecast's last period. They reach at least to the window's end.</param>
    public static SeasonCourse Of(Course course, DateOnly[] dates, double[][] later)
    {
        var last = course.Paths[^1].TargetEndDate;
        var (settled, known) = (dates.TakeWhile(course.IsSettled).Count(), dates.Count(date => date <= last));
        var firstLater = known < dates.Length ? course.Step.Between(last, dates[known]) - 1 : 0;
        var values = new double[dates.Length];
        var draws = new double[later.Length][];
        for (var draw = 0; draw < draws.Length; draw++)
        {
            // The draws of one path differ only after the forecast's end, and all paths share the settled past.
            for (var period = draw == 0 ? 0 : settled; period < known && draw % SeasonPaths.DrawsOfPath == 0; period++)
            {
                values[period] = Math.Min(course.Ceiling, course.ValueOn(dates[period], PathOf(draw))).Or(0);
            }

            later[draw].AsSpan(firstLater, dates.Length - known).CopyTo(values.AsSpan(known));
            draws[draw] = [.. values];
        }

        return new(course, dates, draws);
    }

    /// <summary>The forecast's path that a draw goes on from.</summary>
    public static int PathOf(int draw) => draw / SeasonPaths.DrawsOfPath;

    public double[] In(int period) => Array.ConvertAll(Draws, draw => draw[period]);

    /// <summary>Each draw's sum over the window.</summary>
    public double[] Sums() => Array.ConvertAll(Draws, draw => Math.Min(Course.Ceiling, TensorPrimitives.Sum(draw)));

    /// <summary>Each draw's first highest period, and its value.</summary>
    public (int Period, double Size)[] Peaks() => Array.ConvertAll(Draws, draw =>
        {
            var size = TensorPrimitives.Max<double>(draw);
            return (draw.AsSpan().IndexOf(size), size);
        });

    /// <summary>The same draws in only some of the periods.</summary>
    public SeasonCourse Within(Range periods) =>
        new(Course, Dates[periods], Array.ConvertAll(Draws, draw => draw[periods]));
}
