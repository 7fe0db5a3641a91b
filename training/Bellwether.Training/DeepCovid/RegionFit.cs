using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Bellwether.Core.Cleaning;
using Bellwether.Core.Numerics;
using Bellwether.Models.DeepCovid;
using Bellwether.Training.Export;
using MathNet.Numerics.LinearAlgebra;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Bellwether.Training.DeepCovid;

/// <summary>
/// The paper's Algorithm 1 for one region and origin. For each step ahead, every replica is fitted to a
/// bootstrap sample of the rows, and the best of its restarts kept.
/// Rows whose label is still in the future get one drawn from the forecasts of earlier steps.
/// </summary>
internal sealed class RegionFit
{
    public const int FewestRows = 4;

    // An input further out than this has left what the networks were fitted to.
    private const float Limit = 4;

    private readonly RegionTable _table;
    private readonly int _origin;
    private readonly DeepCovidSettings _settings;
    private readonly Scale[] _scales;
    private readonly Dictionary<int, float[]> _rows;
    private readonly Dictionary<int, float[]> _unscaled;
    private readonly List<Member> _members = [];

    /// <param name="origin">The row that is forecast from. No later row is read.</param>
    public RegionFit(RegionTable table, IReadOnlyList<string> signals, int origin, DeepCovidSettings settings)
    {
        (_table, _origin, _settings) = (table, origin, settings);

        // Before the first case there is nothing to learn.
        var raw = Enumerable
            .Range(0, origin + 1)
            .SkipWhile(row => !(table.ValueAt(row) > 0) && row < origin - 4 * FewestRows)
            .Where(row => row == origin || !double.IsNaN(table.ValueAt(row - settings.Lags + 1) + table.ValueAt(row)))
            .TakeLast(settings.History)
            .ToDictionary(row => row, row => table.Inputs(row, signals));
        _scales = [.. raw[origin].Select((_, input) => Scale.Of(raw.Values.Select(row => row[input])))];
        _rows = raw.ToDictionary(pair => pair.Key, pair => Standardised(pair.Value.Select(value => (float)value)));
        _unscaled = raw.ToDictionary(
            pair => pair.Key,
            pair => pair.Value.Select(value => (float)value.Or(0)).ToArray()
        );
    }

    public int Rows => _rows.Count;

    /// <summary>For each step trained, each replica's forecast in the target's units.</summary>
    public List<double[]> Forecasts { get; } = [];

    /// <summary>
    /// For each step trained, the root mean square error, in labels, of the replicas that did not see a row.
    /// </summary>
    public List<double> Noise { get; } = [];

    /// <summary>Whether enough rows have a real label at the furthest step.</summary>
    public bool CanReach(int steps) => Labelled(steps).Count() >= FewestRows;

    public RegionFit Train(int steps, int bootstraps, int restarts, Random random)
    {
        while (Forecasts.Count < steps)
        {
            TrainStep(Forecasts.Count + 1, bootstraps, restarts, random);
        }

        return this;
    }

    /// <summary>What <see cref="Export"/>'s graph computes.</summary>
    public float[] Predict(float[] inputs)
    {
        float[] standardised = Standardised(inputs),
            unscaled = [.. inputs.Select(value => float.IsNaN(value) ? 0 : value)];
        return [.. _members.Select(member => (float)member.Predict(standardised, unscaled))];
    }

    public byte[] Export()
    {
        var graph = new OnnxGraph("deepcovid-region");
        List<Replica> replicas = [.. _members.Select(member => member.Network)];
        var inputs = graph.Input("inputs", _scales.Length);
        var centred = graph.Apply("Sub", inputs, graph.Floats(_scales.Select(scale => scale.Mean), _scales.Length));
        var scaled = graph.Apply("Mul", centred, graph.Floats(_scales.Select(GainOf), _scales.Length));

        // Each layer is one batched product over all replicas: [replica, unit, input] × [replica, input, row].
        var values = graph.Apply(
            "Transpose",
            graph.Apply("Clip", OrZero(scaled), graph.Floats([-Limit]), graph.Floats([Limit]))
        );
        foreach (var (depth, (weights, biases)) in replicas[0].Layers.Index())
        {
            var matrices = graph.Floats(
                [.. replicas.SelectMany(replica => replica.Layers[depth].Weights)],
                replicas.Count,
                biases.Length,
                weights.Length / biases.Length
            );
            var shifts = graph.Floats(
                [.. replicas.SelectMany(replica => replica.Layers[depth].Biases)],
                replicas.Count,
                biases.Length,
                1
            );
            values = graph.Apply(
                "Add",
                graph.Apply("MatMul", matrices, depth == 0 ? values : graph.Apply("Relu", values)),
                shifts
            );
        }

        var byRow = graph.Apply("Transpose", graph.Apply("Reshape", values, graph.Integers(replicas.Count, -1)));
        var networks = graph.Apply(
            "Mul",
            byRow,
            graph.Floats(_members.Select(member => member.Spread), replicas.Count)
        );
        var slopes = graph.Floats([.. _members.SelectMany(member => member.Linear)], replicas.Count, _scales.Length);
        var linear = graph.Apply(
            "Gemm",
            [OrZero(inputs), slopes, graph.Floats(_members.Select(member => member.Centre), replicas.Count)],
            ("transB", 1L)
        );
        graph.Output("labels", graph.Apply("Add", networks, linear), replicas.Count);
        return graph.ToBytes();

        string OrZero(string value) => graph.Apply("Where", graph.Apply("IsNaN", value), graph.Floats([0f]), value);
    }

    private static double GainOf(Scale scale) => scale.Max > scale.Min ? 1 / scale.Deviation : 0;

    private static Floats[] ByRow(double[][] lanes) =>
        [.. lanes[0].Select((_, row) => Vector512.Create<float>([.. lanes.Select(lane => (float)lane[row])]))];

    private float[] Standardised(IEnumerable<float> inputs) =>
        [
            .. inputs.Zip(_scales, (value, scale) =>
                (float)Math.Clamp(((value - (float)scale.Mean) * GainOf(scale)).Or(0), -Limit, Limit)
            ),
        ];

    private IEnumerable<int> Labelled(int step) =>
        _rows.Keys.Where(row => row + step <= _origin && !double.IsNaN(_table.ValueAt(row + step)));

    private void TrainStep(int step, int bootstraps, int restarts, Random random)
    {
        List<int> real = [.. Labelled(step)],
            rows = [.. real, .. _rows.Keys.Where(row => row + step > _origin && row < _origin)];
        double[] levels = [.. rows.Select(_table.LevelAt)],
            truths = [.. real.Select((row, i) => _table.ToLabel(_table.ValueAt(row + step), levels[i]))];

        // A change is measured from none, so that a network that has learnt little forecasts little change.
        var centre = _settings.Transform == Transform.None ? truths.Average() : 0;
        var spread = Math.Max(1e-6, Math.Sqrt(truths.Average(truth => Math.Pow(truth - centre, 2))));
        var (once, penalties) = (DrawLabels(), PenaltiesFor(real, truths));
        float[] inputs = [.. _scales.SelectMany((_, input) => rows.Select(row => _rows[row][input]))];
        var blocks = Enumerable
            .Range(0, (bootstraps + ReplicaBlock.Width - 1) / ReplicaBlock.Width)
            .Select(_ =>
                (
                    Shares: Enumerable.Range(0, ReplicaBlock.Width).Select(_ => DrawShares()).ToArray(),
                    Labels: Enumerable
                        .Range(0, ReplicaBlock.Width)
                        .Select(_ => _settings.FreshLabels ? DrawLabels() : once)
                        .ToArray(),
                    Seed: random.Next()
                )
            )
            .ToList();
        var fitted = new IEnumerable<Member>[blocks.Count];
        Parallel.For(0, blocks.Count, block =>
        {
            var (shares, labels, seed) = blocks[block];
            float[][] lines = [.. shares.Zip(labels, (share, label) => FitLine(rows, share, label, penalties))];
            double[][] left =
            [
                .. labels.Zip(lines, (label, line) =>
                    label
                        .Select(
                            (value, i) =>
                                (value - centre - TensorPrimitives.Dot<float>(line, _unscaled[rows[i]])) / spread
                        )
                        .ToArray()
                ),
            ];
            fitted[block] = BestOf(restarts, inputs, ByRow(shares), ByRow(left), new(seed))
                .Zip(lines, (network, line) => new Member(network, line, centre, spread));
        });

        List<Member> members = [.. fitted.SelectMany(block => block).Take(bootstraps)];
        _members.AddRange(members);
        Forecasts.Add([
            .. members.Select(member =>
                _table.FromLabel(member.Predict(_rows[_origin], _unscaled[_origin]), _table.LevelAt(_origin))
            ),
        ]);
        var unseen = real.Select(
            (row, i) =>
                Sample.Mean([
                    .. members
                        .Zip(blocks[0].Shares)
                        .Where(pair => pair.Second[i] == 0)
                        .Select(pair => pair.First.Predict(_rows[row], _unscaled[row])),
                ])
        );
        Noise.Add(
            Math.Sqrt(Sample.Mean([.. unseen.Zip(truths, (label, truth) => Math.Pow(label - truth, 2))])).Or(spread)
        );

        double[] DrawLabels() =>
            [
                .. rows.Select(
                    (row, i) =>
                        i < real.Count
                            ? truths[i]
                            : _table.ToLabel(random.GetItems(Forecasts[row + step - _origin - 1], 1)[0], levels[i])
                ),
            ];

        double[] DrawShares()
        {
            var shares = new double[rows.Count];
            rows.ForEach(_ => shares[random.Next(shares.Length)] += 1.0 / shares.Length);
            return shares;
        }
    }

    // With more signals than rows, most slopes would be chance. So the less a signal has moved with the label
    // than the best one has, the harder it is held at zero.
    private double[] PenaltiesFor(List<int> rows, double[] labels)
    {
        float[] truths = [.. labels.Select(label => (float)label)];
        double[] likeness =
        [
            .. _scales
                .SkipLast(_settings.Lags)
                .Select(
                    (_, input) =>
                        Math.Abs(
                            (
                                (double)
                                    TensorPrimitives.CosineSimilarity<float>(
                                        [.. rows.Select(row => _unscaled[row][input])],
                                        truths
                                    )
                            ).Or(0)
                        ) + 1e-3
                ),
        ];
        return
        [
            .. likeness.Select(each => _settings.Ridge * Math.Pow(likeness.Max() / each, 3)),
            .. Enumerable.Repeat(_settings.Ridge, _settings.Lags),
        ];
    }

    // Ridge regression through the origin: where nothing has changed, no change is forecast. That only makes sense of
    // changes.
    private float[] FitLine(List<int> rows, double[] shares, double[] labels, double[] penalties)
    {
        var size = _scales.Length;
        var (normal, right) = (new float[size * size], new float[size]);
        if (_settings.Ridge == 0 || _settings.Transform == Transform.None)
        {
            return right;
        }

        foreach (var (i, row) in rows.Index().Where(pair => shares[pair.Index] > 0))
        {
            var (x, draws) = (_unscaled[row], (float)(shares[i] * rows.Count));
            TensorPrimitives.MultiplyAdd(x, draws * (float)labels[i], right, right);
            for (var input = 0; input < size; input++)
            {
                TensorPrimitives.MultiplyAdd(
                    x,
                    draws * x[input],
                    normal.AsSpan(input * size, size),
                    normal.AsSpan(input * size, size)
                );
            }
        }

        var matrix = Matrix<double>.Build.Dense(size, size, (row, column) =>
            normal[row * size + column] + (row == column ? penalties[row] : 0)
        );
        return
        [
            .. matrix.LU().Solve(Vector<double>.Build.Dense(size, input => right[input])).Select(slope => (float)slope),
        ];
    }

    private Replica[] BestOf(int restarts, float[] inputs, Floats[] shares, Floats[] labels, Random random)
    {
        var runs = Enumerable
            .Range(0, restarts)
            .Select(_ => new ReplicaBlock(inputs, shares, labels, random))
            .Select(block =>
                (
                    Block: block,
                    Loss: block.Train(_settings.Epochs, (float)_settings.LearningRate, (float)_settings.Penalty)
                )
            )
            .ToList();
        return
        [
            .. Enumerable
                .Range(0, ReplicaBlock.Width)
                .Select(lane => runs.MinBy(run => run.Loss[lane]).Block.Fold(lane)),
        ];
    }

    private sealed record Member(Replica Network, float[] Linear, double Centre, double Spread)
    {
        public double Predict(float[] standardised, float[] unscaled) =>
            Centre + TensorPrimitives.Dot<float>(Linear, unscaled) + Spread * Network.Predict(standardised);
    }
}
