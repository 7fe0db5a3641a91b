using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Models.Outlooks;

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
    private readonly Matrix<double> _slopes;
    private readonly Vector<double> _meanChanges;
    private readonly Matrix<double> _departures;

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
        _slopes = Ridge.Solve(states.TransposeThisAndMultiply(states), states.TransposeThisAndMultiply(changes), _ =>
            penalty * analogues.Count
        );
        _meanChanges = changes.ColumnSums() / analogues.Count;
        _departures = (changes - states * _slopes).MapIndexed((_, period, change) => change - _meanChanges[period]);
    }

    /// <summary>The change of height after each period.</summary>
    public double[] Draw(string location, double[] state, Random random)
    {
        var own = Array.ConvertAll(Standardised(state), part => Math.Clamp(part, -FurthestState, FurthestState));
        var nearest = Enumerable
            .Range(0, Tried)
            .Select(_ => DrawAnalogue(location, random))
            .MinBy(analogue => MathNet.Numerics.Distance.SSD(own, _states[analogue]));
        var changes = new double[_meanChanges.Count];
        for (var period = 0; period < changes.Length; period++)
        {
            changes[period] = _meanChanges[period] + Widening * _departures[nearest, period];
            for (var part = 0; part < own.Length; part++)
            {
                changes[period] += own[part] * _slopes[part, period];
            }
        }

        return changes;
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

    private int DrawAnalogue(string location, Random random)
    {
        var own = _byLocation.GetValueOrDefault(location, []);
        var ticket = random.Next(_states.Length + (OwnWeight - 1) * own.Length);
        return ticket < _states.Length ? ticket : own[ticket % own.Length];
    }

    private double[] Standardised(double[] state) =>
        [.. state.Zip(_scales, (value, scale) => scale.Standardise(value))];
}
