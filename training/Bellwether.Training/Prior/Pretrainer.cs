using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Numerics;
using Bellwether.Models.Panels;
using Bellwether.Training.Prior.Simulation;

namespace Bellwether.Training.Prior;

/// <summary>
/// Makes the network of <c>prior</c> from a seed. One thread simulates the next rows while another learns from the
/// last.
/// </summary>
internal static class Pretrainer
{
    private const int BatchesInRound = 1000;
    private const int CutsOfPanel = 32;

    // Simulating a row costs about as much as learning from it once, and a second look at it still teaches.
    private const int UsesOfRow = 2;

    private const double HighestRate = 0.0015;
    private const double Decay = 0.02;

    public static int UsualBatches(Step step) => step == Step.Week ? 40_000 : 15_000;

    /// <summary>Returns the ONNX graph, and the mean loss of the last round.</summary>
    public static (byte[] Graph, double Loss) Train(
        Step step,
        int seed,
        int batches,
        IProgress<double>? progress,
        CancellationToken cancel
    )
    {
        var layout = LogLayout.Of(step);
        var random = Randomness.For(seed, $"prior {step.Name()}");
        var network = new PriorNetwork(layout, random);
        var rounds = Enumerable.Range(0, batches).Chunk(BatchesInRound).ToList();
        var next = SimulateAsync(0);
        var loss = double.NaN;
        foreach (var (number, round) in rounds.Index())
        {
            var fresh = next.GetAwaiter().GetResult();
            next = number + 1 < rounds.Count ? SimulateAsync(number + 1) : next;
            PriorRow[] rows = [.. Enumerable.Repeat(fresh, UsesOfRow).SelectMany(each => each)];
            random.Shuffle(rows);
            loss = round
                .Select(
                    (batch, i) =>
                        network.Learn(
                            rows.AsSpan(i * PriorNetwork.Batch, PriorNetwork.Batch),
                            RateAt((batch + 1.0) / batches),
                            Decay
                        )
                )
                .Average();
            progress?.Report((number + 1.0) / rounds.Count);
            cancel.ThrowIfCancellationRequested();
        }

        return (network.ToOnnx(), loss);

        Task<List<PriorRow>> SimulateAsync(int round) =>
            Task.Run(
                () =>
                    Rows(layout, Randomness.For(seed, $"prior {step.Name()} {round}"))
                        .Take(rounds[round].Length * PriorNetwork.Batch / UsesOfRow)
                        .ToList(),
                cancel
            );
    }

    /// <summary>Simulated rows without end.</summary>
    public static IEnumerable<PriorRow> Rows(LogLayout layout, Random random) =>
        from _ in Enumerable.Range(0, int.MaxValue)
        let panel = new SimulatedPanel(random, layout)
        from cut in Enumerable.Range(0, CutsOfPanel)
        from row in panel.Cut()
        select row;

    // Up over the first 2%, and then straight down to zero.
    private static double RateAt(double done) => HighestRate * Math.Min(50 * done, 1.001 - done);
}
