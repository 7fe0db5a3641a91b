using Bellwether.Core;
using Bellwether.Core.Numerics;
using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Inputs;
using Bellwether.Training.Optimisers;
using Bellwether.Training.Tasks;

namespace Bellwether.Training.Seir;

/// <summary>
/// The paper's Algorithm 1: RMSProp on random origins with the last days held out, then fine-tuning with them.
/// </summary>
internal sealed class SeirFit(
    SeirInputs inputs,
    SeirSettings settings,
    TrainerGraphs graphs,
    IReadOnlyList<int> origins,
    TrainingTask task
)
{
    private const int CheckEvery = 25;

    // The validation loss rests on one origin, so an early low is luck. Only the end of a phase competes.
    private const double ShareUnchecked = 0.7;

    private readonly Objective _objective = new(inputs, settings, graphs.Encoders, origins);
    private readonly Random _random = Randomness.For(task.Seed, "SeirFit");
    private RmsProp _optimiser = new(graphs.Encoders.Parameters.Length, settings.Momentum);
    private CovariateOutlook? _outlook;

    /// <summary>
    /// The forecast that is validated: from the last day before the held-out ones to the newest datum.
    /// </summary>
    public Window Validation => inputs.Design.WindowAt(inputs.Newest - inputs.Design.Horizon, inputs.Design.Horizon);

    /// <summary>Returns the validation loss of the parameters it keeps.</summary>
    public double Train(Action<double> report) =>
        Descend(settings.Steps, Validation.Origin, settings.History, settings.LearningRate, report);

    /// <summary>A shorter fit to all of its origins, for a copy that is tried on others.</summary>
    public void TrainBriefly() =>
        Descend(settings.Steps / 5, inputs.Newest, settings.History, 2 * settings.LearningRate, _ =>
            task.Cancel.ThrowIfCancellationRequested()
        );

    public void FineTune(Action<double> report) =>
        Descend(settings.FineTuneSteps, inputs.Newest, settings.FineTuneHistory, settings.LearningRate / 2, report);

    private double Descend(int steps, int lastLabel, int history, double rate, Action<double> report)
    {
        var parameters = graphs.Encoders.Parameters;
        int[] usable = [.. origins.Where(origin => origin <= lastLabel - 7)];
        int[] recent = [.. usable.Where(origin => origin >= usable[^1] - history)];
        var best = (
            Loss: double.PositiveInfinity,
            Step: (int)(ShareUnchecked * steps),
            Parameters: parameters.ToArray(),
            Optimiser: _optimiser.Copy()
        );
        _outlook ??= new(inputs, Validation, graphs.CovariateChanges);
        for (var step = 1; step <= steps && step - best.Step <= settings.Patience; step++)
        {
            Window[] windows =
            [
                .. _random
                    .GetItems(recent, settings.OriginsPerStep)
                    .Select(origin => inputs.Design.WindowAt(origin, inputs.Design.Horizon)),
            ];
            if (!double.IsFinite(_objective.Differentiate(windows, lastLabel)))
            {
                break;
            }

            // The rate falls to a twentieth, so that the last steps average over origins instead of chasing each.
            _optimiser.Step(parameters, _objective.Gradient, rate * (1 - 0.95 * step / steps));
            graphs.Encoders.KeepSigns();
            if (step % CheckEvery == 0 || step == steps)
            {
                report((double)step / steps);
                if (
                    step >= ShareUnchecked * steps
                    && _objective.Fit(Validation, inputs.Newest, _outlook) is var loss
                    && loss < best.Loss
                )
                {
                    best = (loss, step, parameters.ToArray(), _optimiser.Copy());
                }
            }
        }

        best.Parameters.CopyTo(parameters, 0);
        _optimiser = best.Optimiser;
        return steps == 0 || double.IsFinite(best.Loss)
            ? best.Loss
            : throw BellwetherException.BadData("Training diverged. Try a lower --set learning-rate.");
    }
}
