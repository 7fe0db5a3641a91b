using System.Numerics.Tensors;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Models.Seasons;

/// <summary>A wave as it stood at some time, and how its height had changed after each later period.</summary>
/// <param name="Changes">NaN where that is not known.</param>
internal sealed record Analogue(string Location, double[] State, double[] Changes);

/// <summary>
/// Draws how a wave goes on. A ridge regression on its state gives the usual course: a high wave falls, and a low one
/// has room to rise. A like analogue adds its own departure from that course, whole, so a draw keeps the shapes that
/// real seasons have, such as a second wave.
/// </summary>
internal sealed class AnalogueRegression
{
    private const int Tried = 3;

    // A place keeps some of its timing from year to year, so each of its own analogues is drawn so many times as often.
    private const int OwnWeight = 10;

    // Departures from a fitted course are smaller than a new season's will be.
    private const double Widening = 1.1;

    // In deviations. The line is not followed further from what it was fitted to.
    private const double FurthestState = 2;

    private readonly Scale[] _scales;
    private readonly double[][] _states;
    private readonly Dictionary<string, int[]> _byLocation;
    private readonly double[][] _slopes;
    private readonly double[] _meanChanges;

    // As factors, so that a draw needs no exponential.
    private readonly double[][] _departures;

    /// <param name="analogues">Those of one season lie together.</param>
    /// <param name="penalty">On the slopes of the standardised state, for each analogue.</param>
    public AnalogueRegression(IReadOnlyList<Analogue> analogues, double penalty)
    {
        _scales =
        [
            .. Enumerable
                .Range(0, analogues[0].State.Length)
                .Select(part => Scale.Of(analogues.Select(analogue => analogue.State[part]))),
        ];
        _byLocation = Enumerable
            .Range(0, analogues.Count)
            .GroupBy(index => analogues[index].Location)
            .ToDictionary(location => location.Key, location => location.ToArray());
        _states = [.. analogues.Select(analogue => Standardised(analogue.State))];

        var states = Matrix<double>.Build.DenseOfRowArrays(_states);
        var changes = FilledChanges(analogues);

        // The states are centred, so the intercept is the mean.
        var slopes = Ridge.Solve(states.TransposeThisAndMultiply(states), states.TransposeThisAndMultiply(changes), _ =>
            penalty * analogues.Count
        );
        _slopes = slopes.ToRowArrays();
        _meanChanges = (changes.ColumnSums() / analogues.Count).ToArray();
        _departures = (changes - states * slopes)
            .MapIndexed((_, period, change) => Math.Exp(Widening * (change - _meanChanges[period])))
            .ToRowArrays();
    }

    /// <summary>A wave's state as the regression reads it.</summary>
    public double[] Read(double[] state) =>
        Array.ConvertAll(Standardised(state), part => Math.Clamp(part, -FurthestState, FurthestState));

    /// <summary>The usual change of height after each period.</summary>
    public double[] UsualChanges(double[] read)
    {
        double[] changes = [.. _meanChanges];
        for (var part = 0; part < read.Length; part++)
        {
            TensorPrimitives.MultiplyAdd(_slopes[part], read[part], changes, changes);
        }

        return changes;
    }

    /// <summary>The exponential of a like analogue's departure from its usual course, after each period.</summary>
    /// <param name="shared">Draws that every location makes alike, so that they try the same seasons.</param>
    public double[] DrawDeparture(string location, double[] read, ReadOnlySpan<double> shared, Random random)
    {
        var own = _byLocation.GetValueOrDefault(location, []);
        var (nearest, least) = (0, double.MaxValue);
        foreach (var position in shared[..Tried])
        {
            var analogue = AnalogueNear(position, own, random);
            var distance = 0.0;
            for (var part = 0; part < read.Length; part++)
            {
                distance += (read[part] - _states[analogue][part]) * (read[part] - _states[analogue][part]);
            }

            (nearest, least) = distance < least ? (analogue, distance) : (nearest, least);
        }

        return _departures[nearest];
    }

    // Where a season's record stops, it goes on as the others did on average.
    private static Matrix<double> FilledChanges(IReadOnlyList<Analogue> analogues)
    {
        var changes = Matrix<double>.Build.DenseOfRowArrays(analogues.Select(analogue => analogue.Changes));
        var before = Vector<double>.Build.Dense(changes.RowCount);
        for (var period = 0; period < changes.ColumnCount; period++)
        {
            var known = changes.Column(period);
            var usualStep = Sample.Mean((known - before).AsArray()).Or(0);
            before = known.Map2((change, earlier) => change.Or(earlier + usualStep), before, Zeros.Include);
            changes.SetColumn(period, before);
        }

        return changes;
    }

    // The position, from 0 to 1, picks the season and its shift. The place that is followed in it is drawn afresh.
    private int AnalogueNear(double position, int[] own, Random random)
    {
        var isOwn = own.Length > 0 && random.Next(_states.Length + (OwnWeight - 1) * own.Length) >= _states.Length;
        return isOwn
            ? own[(int)(position * own.Length)]
            : (
                (int)(position * _states.Length)
                + random.Next(_byLocation.Count)
                + _states.Length
                - _byLocation.Count / 2
            ) % _states.Length;
    }

    private double[] Standardised(double[] state) =>
        [.. state.Select((value, part) => _scales[part].Standardise(value))];
}
