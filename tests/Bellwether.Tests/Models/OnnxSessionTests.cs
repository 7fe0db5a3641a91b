using System.Runtime.CompilerServices;
using Bellwether.Models.Columns;
using Bellwether.Models.Onnx;
using Bellwether.Models.Prior;

namespace Bellwether.Tests.Models;

public class OnnxSessionTests
{
    // Freed too soon, a session takes the whole process down. Only optimised code lets go of it that early, so the
    // first runs are there to have the code optimised.
    [Fact]
    public async Task A_session_that_nothing_else_holds_is_not_freed_while_it_runs()
    {
        const int Rows = 2000;
        var graph = PriorModel.GraphOf(Step.Week);
        var inputs = new float[Rows * LogInputs.Count];
        var held = new OnnxSession(graph, "held");
        var expected = held.Run(Rows, inputs)[0];
        for (var round = 0; round < 4; round++)
        {
            Parallel.For(0, 50, _ => held.Run(1, new float[LogInputs.Count]));
            await Task.Delay(250, Cancel);
        }

        var runs = Task.Run(() => Enumerable.Range(0, 40).Select(_ => RunOnce()).ToList(), Cancel);
        while (!runs.IsCompleted)
        {
            GC.Collect(1);
            await Task.Delay(5, Cancel);
        }

        Assert.All(await runs, outputs => Assert.True(outputs.SequenceEqual(expected)));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        float[] RunOnce() => new OnnxSession(graph, "not held").Run(Rows, inputs)[0];
    }
}
