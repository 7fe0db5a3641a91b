using System.Runtime.InteropServices;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Core.Releases;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Optimisers;
using Bellwether.Training.Seir;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Bellwether.Benchmarks;

/// <summary>
/// Times one training step, and writes its inputs, loss and gradient to a folder, where <c>seir_torch.py</c> repeats
/// it.
/// </summary>
internal sealed class SeirStep(SeirProblem problem, string folder)
{
    private readonly SeirInputs _inputs = problem.Inputs;
    private readonly Window _window = problem.Inputs.Design.WindowAt(
        problem.Inputs.Newest - problem.Inputs.Design.Horizon,
        problem.Inputs.Design.Horizon
    );

    public static void Run(Snapshot snapshot, Dictionary<string, string> settings, string folder) =>
        new SeirStep(
            SeirProblem.From(
                new(snapshot, "cumulative-deaths", Step.Day, new(settings), 0, null, CancellationToken.None)
            ),
            folder
        ).Run();

    /// <summary>Encoders, propagation, loss, adjoint and the optimiser's update, for one origin.</summary>
    public static double Time(SeirProblem problem)
    {
        var (design, encoders) = (problem.Inputs.Design, new Encoders(problem.Inputs.Design));
        var (objective, optimiser) = (
            new Objective(problem.Inputs, problem.Settings, encoders, problem.Origins),
            new RmsProp(encoders.Parameters.Length, 0.1)
        );
        Window[] windows = [design.WindowAt(problem.Inputs.Newest - design.Horizon, design.Horizon)];
        return Timing.MedianSeconds(() =>
        {
            objective.Differentiate(windows, problem.Inputs.Newest);
            optimiser.Step(encoders.Parameters, objective.Gradient, 1e-6);
            encoders.KeepSigns();
        });
    }

    private void Run()
    {
        var (design, encoders, random) = (_inputs.Design, new Encoders(_inputs.Design), new Random(1));
        for (var i = 0; i < encoders.Parameters.Length; i++)
        {
            encoders.Parameters[i] += 0.02 * random.NextNormal();
        }

        var objective = new Objective(_inputs, problem.Settings, encoders, problem.Origins);
        var loss = objective.Differentiate([_window], _inputs.Newest);
        File.WriteAllBytes(Path.Combine(folder, "parameters.bin"), MemoryMarshal.AsBytes(encoders.Parameters.AsSpan()));
        File.WriteAllBytes(Path.Combine(folder, "gradient.bin"), MemoryMarshal.AsBytes(objective.Gradient.AsSpan()));
        WriteInputs();
        File.WriteAllBytes(
            Path.Combine(folder, "step.json"),
            Json.Write(
                new
                {
                    seconds = Time(problem),
                    loss,
                    locations = _inputs.Locations.Count,
                    _inputs.Blocks,
                    _window.Days,
                    origin = _window.Forced,
                    design.Bounds,
                    terms = encoders.Terms.Select(term => new[] { term.Column, (int)term.Rate }),
                    fitted = design.Fitted.Select(channel => (int)channel),
                    problem.Settings,
                }
            )
        );
    }

    // Each file holds block after block, eight locations innermost.
    private void WriteInputs()
    {
        var (design, loss) = (_inputs.Design, new SeirLoss(_inputs, problem.Settings, problem.Origins));
        Write("covariates", block =>
        {
            var window = new CovariateWindow(design.Covariates.Count, _window.Days);
            window.Fill(_inputs, block, _window, outlook: null);
            return design.Columns().SelectMany(column => window.Lagged(column.Covariate, column.Lag).ToArray());
        });
        Write("observed", block =>
            Enumerable
                .Range(0, Observable.Channels)
                .SelectMany(channel =>
                    _inputs.Observed.Row(block, channel).Slice(_window.Start, _window.Days).ToArray()
                )
        );
        Write("start", block =>
        {
            var path = new Trajectory(1);
            Array.Fill(path.StartFactors, Lanes.One);
            StartingState.Fill(_inputs, block, _window.Start, path);
            return [.. path.StateOn(0), _inputs.Population(block), loss.ShareOf(block)];
        });
        Write("scales", block =>
            design
                .Fitted.Select(channel => loss.ScaleOf(Observable.Of(channel), block, _window.Origin))
                .SelectMany(pair => new[] { pair.Scale, pair.Weight })
        );
    }

    private void Write(string name, Func<int, IEnumerable<Lanes>> valuesOf) =>
        File.WriteAllBytes(
            Path.Combine(folder, $"{name}.bin"),
            MemoryMarshal.AsBytes(Enumerable.Range(0, _inputs.Blocks).SelectMany(valuesOf).ToArray().AsSpan())
        );
}
