using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;

namespace Bellwether.Cli;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        using var stop = new StopSignal();
        WarmUp.Begin();
        await using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        var terminal = new Terminal(
            output,
            Console.Error,
            Environment.GetEnvironmentVariable,
            TimeProvider.System,
            Interactive: !Console.IsErrorRedirected
        )
        {
            Input = Console.IsInputRedirected || Console.IsOutputRedirected ? null : Console.In,
        };
        return await CommandLine.RunAsync(args, terminal, stop.Token);
    }
}
