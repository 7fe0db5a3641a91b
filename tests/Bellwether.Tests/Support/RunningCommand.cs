using System.Diagnostics;

namespace Bellwether.Tests.Support;

/// <summary>The real command in a process of its own, which a test can signal or kill.</summary>
internal sealed class RunningCommand : IDisposable
{
    private readonly Process _process;

    public RunningCommand(Sandbox sandbox, params string[] arguments)
    {
        // A shell's background jobs ignore SIGINT, and their children would too.
        var start = new ProcessStartInfo(
            "env",
            ["--default-signal=INT", "dotnet", Path.Combine(AppContext.BaseDirectory, "bellwether.dll"), .. arguments]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        sandbox.Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        _process = Process.Start(start)!;
    }

    /// <summary>Returns once it has written such a line to its standard error.</summary>
    public async Task RemarksAsync(string text)
    {
        while (await _process.StandardError.ReadLineAsync(Cancel) is var line && line?.Contains(text) != true)
        {
            Assert.True(line is not null, $"It ended without saying '{text}'.");
        }
    }

    public Task SignalAsync(string signal) => ChildProcess.RunAsync("bash", ["-c", $"kill -{signal} {_process.Id}"]);

    public async Task<Outcome> EndAsync()
    {
        var (output, error) = (
            _process.StandardOutput.ReadToEndAsync(Cancel),
            _process.StandardError.ReadToEndAsync(Cancel)
        );
        await _process.WaitForExitAsync(Cancel);
        return new(_process.ExitCode, await output, await error);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
