using Bellwether.Cli.Printing;
using Bellwether.Core;
using Bellwether.Core.Detection;
using Bellwether.Core.Releases;

namespace Bellwether.Cli.Commands;

/// <summary>What <c>--target all</c> does.</summary>
internal static class EveryDisease
{
    /// <summary>Does some work for each disease that is still reported. One that fails stops no other.</summary>
    /// <returns>The exit code.</returns>
    public static async Task<int> DoAsync(Snapshot snapshot, Terminal terminal, Func<string, Task> work)
    {
        if (Diseases.CurrentIn(snapshot) is not [_, ..] current)
        {
            throw BellwetherException.BadData($"'{snapshot.Dataset.Name}' has no signal that measures disease.");
        }

        terminal.Warn(
            Diseases.In(snapshot).Except(current).Select(ended => $"{ended} is left out: it is no longer reported.")
        );
        var exit = ExitCode.Done;
        foreach (var target in current)
        {
            try
            {
                await work(target);
            }
            catch (Exception fault)
                when (fault.GetBaseException() is BellwetherException { Fault: not Fault.WrongCall } known)
            {
                terminal.Remark($"error: {target}: {known.Message}");
                exit = ExitCode.Failed;
            }
        }

        return exit;
    }
}
