using System.Text;
using System.Text.RegularExpressions;
using Bellwether.Cli;

namespace Bellwether.Tests.Support;

/// <summary><c>bellwether up</c> in this process, serving until it is disposed.</summary>
internal sealed class RunningUp : TextWriter
{
    private readonly StringBuilder _printed = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _published = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<int> _exit = null!;
    private string _lastWords = "";

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>Both of its streams.</summary>
    public string Printed => _printed.ToString();

    public string Dashboard => Regex.Match(Printed, @"Dashboard: (\S+)").Groups[1].Value;

    public string Workbench => Regex.Match(Printed, @"Workbench: (\S+)").Groups[1].Value;

    /// <summary>Returns once every model has published.</summary>
    public static async Task<RunningUp> StartAsync(Sandbox sandbox, params string[] arguments)
    {
        var up = new RunningUp
        {
            _lastWords = arguments.Contains("--blank") ? "#editor=" : "Every model that can run has published",
        };
        var writer = Synchronized(up);
        up._exit = Task.Run(() =>
            CommandLine.RunAsync(
                ["up", .. arguments, "--port", "0"],
                sandbox.TerminalOn(writer, writer),
                up._stop.Token
            )
        );
        await await Task.WhenAny(up._published.Task, up._exit);
        Assert.True(up._published.Task.IsCompleted, up.Printed);
        return up;
    }

    public override void Write(char value)
    {
        _printed.Append(value);
        if (value == '\n' && Printed.Contains(_lastWords))
        {
            _published.TrySetResult();
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _exit;
        _stop.Dispose();
        await base.DisposeAsync();
    }
}
