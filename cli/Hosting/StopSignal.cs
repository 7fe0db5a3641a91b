using System.Runtime.InteropServices;
using Bellwether.Cli.Commands;

namespace Bellwether.Cli.Hosting;

/// <summary>
/// Turns Ctrl-C and SIGTERM into a cancellation. Work that does not heed it in time is cut off, which loses nothing,
/// since the store is sound after every write.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.2);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignal() =>
        _registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        ];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _source.Dispose();
    }

    // A thread of its own, since the work may hold all of the pool's.
    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = true;
        new Thread(() =>
        {
            Thread.Sleep(Grace);
            Console.Error.WriteLine($"error: {CommandLine.Stopped}");
            Environment.Exit(ExitCode.Failed);
        })
        {
            IsBackground = true,
        }.Start();
        _source.Cancel();
    }
}
