using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Training.Seir;

/// <summary>
/// The whole loss and its gradient. Blocks run in parallel and are summed in order, so the result does not depend on
/// the number of cores.
/// </summary>
internal sealed class Objective
{
    private readonly SeirInputs _inputs;
    private readonly SeirSettings _settings;
    private readonly Encoders _encoders;
    private readonly SeirLoss _loss;
    private readonly Workspace[] _workspaces;
    private readonly double[][] _sharedOfBlock;
    private readonly double[] _lossOfBlock;

    public Objective(SeirInputs inputs, SeirSettings settings, Encoders encoders, IReadOnlyList<int> origins)
    {
        (_inputs, _settings, _encoders, _loss) = (inputs, settings, encoders, new(inputs, settings, origins));
        var days = inputs.Design.BurnIn + inputs.Design.Horizon + 1;
        _workspaces =
        [
            .. Enumerable
                .Range(0, Math.Min(Environment.ProcessorCount, inputs.Blocks))
                .Select(_ => new Workspace(new(inputs.Design.Covariates.Count, days), new(days), new(days))),
        ];
        _sharedOfBlock = [.. Enumerable.Range(0, inputs.Blocks).Select(_ => new double[encoders.SharedCount])];
        _lossOfBlock = new double[inputs.Blocks];
        Gradient = new double[encoders.Parameters.Length];
    }

    /// <summary>The gradient of the last call to Differentiate, laid out like the parameters.</summary>
    public double[] Gradient { get; }

    /// <summary>The fit alone, of a forecast made as it would be in service.</summary>
    public double Fit(Window window, int lastLabel, CovariateOutlook outlook) =>
        SumOverBlocks(
            (block, space) =>
            {
                Run(block, window, outlook, space);
                return _loss.Fit(block, window, lastLabel, space.Path, space.Adjoint);
            }
        );

    /// <summary>The loss with its regularisers, averaged over some origins.</summary>
    public double Differentiate(IReadOnlyList<Window> windows, int lastLabel)
    {
        var total = SumOverBlocks((block, space) => Differentiate(block, windows, lastLabel, space));
        var shared = Gradient.AsSpan(0, _encoders.SharedCount);
        shared.Clear();
        foreach (var part in _sharedOfBlock)
        {
            TensorPrimitives.Add(shared, part, shared);
        }

        TensorPrimitives.Divide(shared, windows.Count, shared);
        foreach (var (term, weight) in _encoders.Weights.Index())
        {
            var prior = WeightPrior.For(_inputs.Design.Covariates[_encoders.Terms[term].Covariate]);
            var (penalty, excess) = (_settings.WeightPenalty * prior.Firmness, weight - prior.Centre);
            total += penalty * excess * excess;
            shared[Compartments.Rates + term] += 2 * penalty * excess;
        }

        return total;
    }

    private Lanes Differentiate(int block, IReadOnlyList<Window> windows, int lastLabel, Workspace space)
    {
        var (covariates, path, adjoint) = space;
        var gradient = _encoders.LocalOf(Gradient, block);
        gradient.Clear();
        Array.Clear(_sharedOfBlock[block]);
        var loss = Lanes.Zero;
        foreach (var window in windows)
        {
            Run(block, window, outlook: null, space);
            adjoint.Clear();
            loss +=
                _loss.Fit(block, window, lastLabel, path, adjoint)
                + _loss.Reproduction(block, window, path, adjoint)
                + _loss.Smoothness(block, window, path, adjoint);
            Adjoint.Run(_inputs, block, window, path, adjoint);
            _encoders.Backward(covariates, path, adjoint, _sharedOfBlock[block], gradient);
        }

        loss /= windows.Count;
        var local = _encoders.LocalOf(_encoders.Parameters, block);
        var penalty = _loss.ShareOf(block) * _settings.LocalPenalty;
        for (var i = 0; i < local.Length; i++)
        {
            loss += penalty * local[i] * local[i];
            gradient[i] = gradient[i] / windows.Count + 2 * penalty * local[i];
        }

        return loss;
    }

    private void Run(int block, Window window, CovariateOutlook? outlook, Workspace space)
    {
        space.Covariates.Fill(_inputs, block, window, outlook);
        _encoders.Forward(_encoders.LocalOf(_encoders.Parameters, block), space.Covariates, space.Path);
        Propagation.Run(_inputs, block, window, space.Path);
    }

    private double SumOverBlocks(Func<int, Workspace, Lanes> lossOf)
    {
        var next = -1;
        Parallel.For(0, _workspaces.Length, worker =>
        {
            for (int block; (block = Interlocked.Increment(ref next)) < _inputs.Blocks; )
            {
                _lossOfBlock[block] = Vector512.Sum(lossOf(block, _workspaces[worker]));
            }
        });
        return _lossOfBlock.Sum();
    }

    private sealed record Workspace(CovariateWindow Covariates, Trajectory Path, Trajectory Adjoint);
}
