using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;

namespace Bellwether.Models.Columns;

/// <summary>
/// The network's inputs for one location at one index. They hold no date, place or disease, only shapes. Each group but
/// the first is all zeros where it cannot be had, and the network has learnt to do without it.
/// </summary>
internal static class LogInputs
{
    public const int Count = 176;

    public static readonly Range Own = ..62;
    public static readonly Range Season = 62..108;
    public static readonly Range Others = 108..148;
    public static readonly Range Lead = 148..;

    private const int UsualWidth = 16;
    private const int SharedWidth = 23;

    public static Range PlacesOf(ColumnGroup group) =>
        group switch
        {
            ColumnGroup.Season => Season,
            ColumnGroup.OtherLocations => Others,
            ColumnGroup.Leads => Lead,
            _ => Own,
        };

    /// <param name="lead">Another signal of the same locations, which may run ahead of this one.</param>
    /// <param name="ahead">How many later periods other locations have reported.</param>
    public static void Write(Span<float> row, AlignedLogs panel, LeadLink? lead, int location, int index, int ahead = 0)
    {
        var series = panel.Series[location]!;
        row.Clear();
        WriteOwn(new(row[Own]), series, index);
        if (index - series.First >= series.Layout.PeriodsIn(1) - series.Layout.Knots[3])
        {
            WriteSeason(row[Season], series, panel.Course, index);
        }

        if (panel.Course?.Has(index) == true)
        {
            panel.SharedAt(index, Shared).CopyTo(row[Others]);
            WriteBeside(new(row[Others][SharedWidth..]), panel, series, index, ahead);
        }

        lead?.Write(new(row[Lead]), location, index);
    }

    /// <summary>The mean size of the second differences, a unit apart.</summary>
    public static double Roughness(ReadOnlySpan<double> logs, int unit)
    {
        unit = Math.Clamp((logs.Length - 1) / 2, 1, unit);
        var sum = 0.0;
        for (var i = 2 * unit; i < logs.Length; i++)
        {
            sum += Math.Abs(logs[i] - 2 * logs[i - unit] + logs[i - 2 * unit]);
        }

        return sum / (logs.Length - 2 * unit);
    }

    private static void WriteOwn(RowWriter row, LogSeries series, int index)
    {
        var (windows, unit, now) = (series.Layout.Windows, series.Layout.Unit, series[index]);
        var length = Math.Min(series.Layout.Memory, index - series.First + 1);
        row.Changes(series, index, series.Layout.Lags.Length);
        foreach (var periods in windows)
        {
            row.Change(now - Sample.Mean(series.Window(index, periods)));
        }

        foreach (var periods in (ReadOnlySpan<int>)[windows[4], windows[6], windows[7], windows[9]])
        {
            row.Change((now - TensorPrimitives.Max(series.Window(index, periods))) / 2);
            row.Change((now - TensorPrimitives.Min(series.Window(index, periods))) / 2);
        }

        // How old the wave is, and how much of it has passed: the more, the sooner it turns.
        var wave = series.Window(index, windows[6]);
        row.Plain(Math.Log(wave.Length - TensorPrimitives.IndexOfMax(wave)) - 1);
        row.Plain(Math.Log(wave.Length - TensorPrimitives.IndexOfMin(wave)) - 1);
        row.Plain(Math.Log(SumOfLevels(wave, now) / unit) / 2 - 1);

        foreach (var periods in (ReadOnlySpan<int>)[windows[2], windows[4], windows[6], windows[8]])
        {
            row.Size(Roughness(series.Window(index, periods), unit));
        }

        foreach (var lag in (ReadOnlySpan<int>)[1, 2, 3])
        {
            var agreement = new Agreement();
            AddPersistence(ref agreement, series.Window(index, windows[8]), unit, lag);
            row.Correlation(agreement);
        }

        // Whether a rise over four units has tended to go on or to turn back.
        var persistence = new Agreement();
        AddPersistence(ref persistence, series.Window(index, windows[9]), 4 * unit, 1);
        row.Correlation(persistence);
        row.Size(Roughness(series.Window(index, windows[8]), 4 * unit));

        row.Plain(Math.Log(length) / 2 - 1.5);
        row.Plain(6.0 / length);
        row.Flag(length <= series.Layout.Lags[3]);
        row.Flag(length <= series.Layout.Lags[7]);
        row.Flag(series.IsCount);
        row.Plain(series.IsCount ? now / 3 - 1 : 0);
        row.Plain(2 * Math.Sqrt(series.Offset / Math.Exp(now)));
        row.Plain(2 * Math.Sqrt(series.Offset / Math.Exp(Sample.Mean(series.Window(index, windows[4])))));
        row.Flag(!series.Has(index - 1));
        row.Flag(!series.Has(index - 2));
        if (series.Layout.Step == Step.Day)
        {
            WriteDays(row, series, index);
        }
    }

    // The last seven days themselves, each against its weekday's usual share; and how far days commonly stray from
    // that.
    private static void WriteDays(RowWriter row, LogSeries series, int index)
    {
        var anchors = series.Anchors(index);
        var strays = new Moments();
        for (var back = 0; back < 28; back++)
        {
            var day = index - back;
            var stray = series.Has(day) ? series.LogOf(series.Values[day]) - anchors[(35 - back) % 7] : double.NaN;
            strays.Add(Math.Abs(stray + series[index] - series[Math.Min(index, day + 3)]));
            if (back < 7)
            {
                row.Change(stray);
            }
        }

        row.Size(strays.Mean);
        row.Size(anchors.Max() - anchors.Min());
    }

    private static void WriteSeason(Span<float> group, LogSeries series, LogSeries? course, int index)
    {
        var (layout, usual) = (series.Layout, series.Usual);
        WriteUsual(new(group), series, index);
        if (course?.Has(index) == true)
        {
            WriteUsual(new(group[UsualWidth..]), course, index);
        }

        var row = new RowWriter(group[(2 * UsualWidth)..]);
        row.Flag(true);
        row.Plain(Math.Log(1 + (index - series.First) / (double)layout.PeriodsIn(1)) - 1);
        foreach (var knot in layout.Knots.AsSpan(9))
        {
            row.Change(usual.Change(index, index + knot) / 2);
        }

        row.Size(usual.Spread(index, layout.Knots[1]));
        row.Size(usual.Spread(index, layout.Knots[4]));
        var departures = new Moments();
        var persistence = new Agreement();
        for (var back = 0; back < layout.Windows[8]; back++)
        {
            departures.Add(Departure(index - back));
            persistence.Add(Departure(index - back), Departure(index - back - 4 * layout.Unit));
            if (
                back == 0
                || back + 1 == layout.Windows[1]
                || back + 1 == layout.Windows[4]
                || back + 1 == layout.Windows[6]
                || back + 1 == layout.Windows[7]
            )
            {
                row.Change(departures.Mean / 2);
            }
        }

        row.Size(departures.Deviation);
        row.Correlation(persistence);

        double Departure(int at) => series.Has(at) ? series.Logs[at] - usual.Level(at) : double.NaN;
    }

    // The usual path before and after this time of year, and how well such paths have foretold this series' changes.
    private static void WriteUsual(RowWriter row, LogSeries series, int index)
    {
        var (layout, usual) = (series.Layout, series.Usual);
        foreach (var knot in layout.Knots.AsSpan(0, 9))
        {
            row.Change(usual.Change(index, index + knot));
        }

        foreach (var lag in (ReadOnlySpan<int>)[layout.Lags[0], layout.Lags[1], layout.Lags[3], layout.Lags[7]])
        {
            row.Change(usual.Change(index - lag, index));
        }

        var (single, fourfold) = (new Agreement(), new Agreement());
        var (unit, oldest) = (layout.Unit, Math.Max(series.First + layout.PeriodsIn(1), index - layout.Windows[9]));
        for (var at = index; at > oldest; at -= unit)
        {
            single.Add(series.Logs[at] - series.Logs[at - unit], usual.Change(at - unit, at));
            fourfold.Add(series.Logs[at] - series.Logs[at - 4 * unit], usual.Change(at - 4 * unit, at));
        }

        row.Correlation(single);
        row.Correlation(fourfold);
        row.Plain(Math.Clamp(fourfold.Slope, -1, 2));
    }

    // With a few weeks of history, the other locations are the only guide to how noisy the reports are.
    private static float[] Shared(AlignedLogs panel, int index)
    {
        var inputs = new float[SharedWidth];
        var row = new RowWriter(inputs);
        var course = panel.Course!;
        var (windows, unit) = (course.Layout.Windows, course.Layout.Unit);
        var parts = panel.Parts.Where(part => part.Has(index)).ToList();
        row.Flag(true);
        row.Plain(Math.Log(Math.Min(parts.Count, 20)) - 1);
        row.Changes(course, index, 9);
        row.Change(course[index] - Sample.Mean(course.Window(index, windows[4])));
        row.Change(course[index] - Sample.Mean(course.Window(index, windows[7])));
        row.Change((course[index] - TensorPrimitives.Max(course.Window(index, windows[6]))) / 2);
        row.Change((course[index] - TensorPrimitives.Min(course.Window(index, windows[6]))) / 2);
        row.Size(Roughness(course.Window(index, windows[6]), unit));

        var (next, afterNext, ofCourse) = (new Agreement(), new Agreement(), new Agreement());
        var (roughness, growth, chance) = (new Moments(), new Moments(), new Moments());
        AddPersistence(ref ofCourse, course.Window(index, windows[7]), unit, 1);
        foreach (var part in parts)
        {
            var recent = part.Window(index, windows[6]);
            AddPersistence(ref next, recent, unit, 1);
            AddPersistence(ref afterNext, recent, unit, 2);
            roughness.Add(Roughness(recent, unit));
            growth.Add(part[index] - part[index - 4 * unit]);
            chance.Add(Math.Sqrt(part.Offset / Math.Exp(part[index])));
        }

        row.Correlation(ofCourse);
        row.Correlation(next);
        row.Correlation(afterNext);
        row.Size(roughness.Mean);
        row.Size(growth.Deviation);
        row.Plain(2 * chance.Mean);
        row.Change(growth.Mean);
        return inputs;
    }

    private static void WriteBeside(RowWriter row, AlignedLogs panel, LogSeries series, int index, int ahead)
    {
        var course = panel.Course!;
        var (windows, unit) = (series.Layout.Windows, series.Layout.Unit);
        foreach (var periods in (ReadOnlySpan<int>)[windows[1], windows[4], windows[6], windows[8]])
        {
            var own = series.Window(index, periods);
            row.Change(
                series[index] - Sample.Mean(own) - (course[index] - Sample.Mean(course.Window(index, own.Length)))
            );
        }

        var (single, fourfold) = (new Agreement(), new Agreement());
        for (var at = index; at - unit >= Math.Max(series.First, index - windows[8]); at -= unit)
        {
            single.Add(series.Logs[at] - series.Logs[at - unit], course[at] - course[at - unit]);
            fourfold.Add(series[at] - series[at - 4 * unit], course[at] - course[at - 4 * unit]);
        }

        row.Correlation(single);
        row.Correlation(fourfold);
        row.Plain(Math.Clamp(fourfold.Slope, -1, 2));
        if (ahead > 0)
        {
            row.Plain(Math.Log(1 + ahead));
            row.Plain(Math.Log(1 + Math.Min(20, panel.Parts.Count(part => part.Has(index + ahead)))) / 2);
            foreach (var knot in series.Layout.Knots.AsSpan(0, 7))
            {
                row.Change(course[index + Math.Min(knot, ahead)] - course[index]);
            }

            row.Change(course[index + ahead] - course[index + ahead - 2 * unit]);
        }
    }

    private static void AddPersistence(ref Agreement agreement, ReadOnlySpan<double> logs, int span, int lag)
    {
        for (var i = logs.Length - 1; i - (lag + 1) * span >= 0; i -= Math.Max(1, span / 3))
        {
            agreement.Add(logs[i] - logs[i - span], logs[i - lag * span] - logs[i - (lag + 1) * span]);
        }
    }

    // The sum of x + c, in units of its newest value.
    private static double SumOfLevels(ReadOnlySpan<double> logs, double newest)
    {
        var sum = 0.0;
        foreach (var log in logs)
        {
            sum += Math.Exp(log - newest);
        }

        return sum;
    }
}
