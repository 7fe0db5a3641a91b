using System.Numerics.Tensors;
using Bellwether.Core.Calendar;
using Bellwether.Models.Columns;
using Bellwether.Models.Panels;
using Bellwether.Models.Prior;

namespace Bellwether.Training.Prior.Simulation;

/// <summary>One simulated disease in some locations, and the rows that are cut from it.</summary>
internal sealed class SimulatedPanel
{
    private const int MostLocationsInCut = 4;

    private readonly Random _random;
    private readonly LogLayout _layout;
    private readonly bool _isNew;
    private readonly double[][] _target;
    private readonly double[][]? _lead;

    public SimulatedPanel(Random random, LogLayout layout)
    {
        _random = random;
        _layout = layout;
        _isNew = random.Chance(
            layout.Step switch
            {
                Step.Day => 0.45,
                Step.Week => 0.25,
                _ => 0.1,
            }
        );
        var past =
            _isNew ? (int)(layout.PeriodsIn(1) * random.LogUniform(0.5, 2.5))
            : layout.Step == Step.Day && random.Chance(0.75) ? 400
            : layout.Memory;
        var time = new Timeline(layout, past + layout.Reach + 8);
        var locations = random.Chance(0.2) ? 1 : (int)random.LogUniform(2, 21);
        var infections = Infections(time, locations);
        var delay = random.LogUniform(0.2, 2.5);
        if (random.Chance(0.45))
        {
            // The other signal mostly runs ahead, as cases do of deaths. It may lag, or be another disease altogether.
            var gap = random.Uniform(-1.5, 3.5) * (layout.Step == Step.Month ? 2 : 1);
            _lead = new Reporting(random, time).Of(
                random.Chance(0.15) ? Infections(time, locations) : infections,
                delay + Math.Max(0, -gap)
            );
            delay += Math.Max(0, gap);
        }

        _target = new Reporting(random, time).Of(infections, delay);
    }

    /// <summary>
    /// The rows of one stretch of the panel, as an agency that had only that stretch would have them.
    /// </summary>
    public IEnumerable<PriorRow> Cut()
    {
        var lateBy = _target.Length > 1 && _random.Chance(0.1) ? (int)_random.LogUniform(1, _layout.Knots[6] + 1) : 0;
        var last = _target[0].Length - _layout.Reach - 1 - lateBy;
        var wantsAll = _random.Chance(0.5);
        var origin =
            _isNew && _random.Chance(0.6)
                ? (int)_random.LogUniform(_random.Chance(0.3) ? 3 : 8, last + 1)
                : _random.Next(wantsAll ? last / 4 : 3, last + 1);
        var start = wantsAll
            ? 0
            : Math.Max(0, origin + 1 - (int)_random.LogUniform(PriorForecaster.FewestValues, _layout.PeriodsIn(3)));
        var isAlone = lateBy == 0 && _random.Chance(0.12);
        var places = isAlone ? [_random.Next(_target.Length)] : Enumerable.Range(0, _target.Length).ToArray();
        var late = lateBy > 0 ? _random.Next(1, places.Length) : places.Length;
        var (index, length) = (origin - start, origin + lateBy + 1 - start);

        var panel = PanelOf(_target, places, start, length, index, late, isCount: _random.Chance(0.7));
        var lead = _lead is null
            ? null
            : new LeadLink(panel, PanelOf(_lead, places, start, length, index, late, isCount: _random.Chance(0.6)));
        var hidesSeason = _random.Chance(0.06);
        var chosen = Enumerable.Range(0, late).ToArray();
        _random.Shuffle(chosen);
        foreach (var place in chosen.Take(MostLocationsInCut))
        {
            // A stretch with no case at all teaches little.
            var series = panel.Series[place]!;
            if (
                TensorPrimitives.Max(series.Window(index, _layout.Windows[5])) > series.LogOf(0) + 1e-6
                || _random.Chance(0.15)
            )
            {
                var row = PriorRow.Of(series, index, ahead => _target[places[place]][origin + ahead]);
                LogInputs.Write(row.Inputs, panel, lead, place, index, lateBy);
                row.Inputs.AsSpan(hidesSeason ? LogInputs.Season : ..0).Clear();
                yield return row;
            }
        }
    }

    private double[][] Infections(Timeline time, int locations) =>
        _isNew || _random.Chance(0.55)
            ? new Transmission(_random, time, locations, _isNew).Run()
            : new Waves(_random, time, locations).Run();

    // The first so many locations end at the index. Some periods go missing, and the newest may still be off by late
    // reports.
    private AlignedLogs PanelOf(
        double[][] counts,
        int[] places,
        int start,
        int length,
        int index,
        int late,
        bool isCount
    )
    {
        var missing = _random.Sometimes(0.1, _random.LogUniform(0.01, 0.2));
        var unsettled = _random.Sometimes(0.3, _random.LogUniform(0.02, 0.2));
        var sharedError = unsettled * (0.6 * _random.Shock() - 0.3);
        var series = places
            .Select(
                (place, i) =>
                {
                    var values = counts[place][start..(start + length)];
                    for (var at = 1; at < index - 1 && missing > 0; at++)
                    {
                        values[at] = _random.Chance(missing) ? double.NaN : values[at];
                    }

                    var error = sharedError + unsettled * _random.Shock();
                    values[index] *= Math.Exp(error);
                    values[index - 1] *= Math.Exp(0.3 * error);
                    values.AsSpan(i < late ? index + 1 : length).Fill(double.NaN);
                    return LogSeries.Of(_layout, values, isCount, known: index + 1);
                }
            )
            .ToList();
        return new(series, series);
    }
}
