using System.Diagnostics;
using Bellwether.Cli.Hosting;

namespace Bellwether.Tests.Deployment;

public class MachineTests
{
    [Fact]
    public async Task The_unit_starts_a_server_on_the_port_that_the_proxy_names()
    {
        using var sandbox = new Sandbox();
        var command = TextOf("bellwether.service")
            .Split('\n')
            .Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal));
        var words = command.Split(' ')[1..];
        var port = words[Array.IndexOf(words, "--port") + 1];
        string[] here =
        [
            .. words.Select(word =>
                word == port ? "0"
                : word == "/var/lib/bellwether" ? sandbox.PathOf("store")
                : word
            ),
        ];
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "bellwether.dll"), .. here])
        {
            RedirectStandardOutput = true,
        };

        using var server = Process.Start(start)!;
        var firstLine = await server.StandardOutput.ReadLineAsync(Cancel);
        server.Kill();

        Assert.StartsWith("Listening on http://127.0.0.1:", firstLine);
        Assert.Contains($"reverse_proxy 127.0.0.1:{port}", TextOf("Caddyfile"));
    }

    [Fact]
    public void One_machine_retrains_when_Azure_does() =>
        Assert.Contains($"cronExpression: '{Retrainer.Schedule["0 ".Length..]}'", TextOf("../retraining/job.bicep"));

    private static string TextOf(string file) => File.ReadAllText(Path.Combine(Repository, "infra", "machine", file));
}
