using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

[assembly: AssemblyFixture(typeof(Azurite))]

namespace Bellwether.Tests.Support;

/// <summary>
/// Microsoft's storage emulator, started on loopback when a test first needs it. Each caller gets an account of its
/// own.
/// </summary>
public sealed class Azurite : IDisposable
{
    private const int Accounts = 400;
    private static readonly string Key = Convert.ToBase64String("a key for tests on loopback"u8);

    private readonly int[] _ports = FreePorts();
    private readonly Lazy<Process> _process;
    private int _taken;

    public Azurite() => _process = new(Start);

    public string NewAccount()
    {
        Assert.False(_process.Value.HasExited, "Azurite has stopped.");
        var account = $"account{Interlocked.Increment(ref _taken)}";
        return $"DefaultEndpointsProtocol=http;AccountName={account};AccountKey={Key};"
            + $"BlobEndpoint=http://127.0.0.1:{_ports[0]}/{account};"
            + $"QueueEndpoint=http://127.0.0.1:{_ports[1]}/{account};"
            + $"TableEndpoint=http://127.0.0.1:{_ports[2]}/{account}";
    }

    public void Dispose()
    {
        if (_process.IsValueCreated)
        {
            _process.Value.Kill(entireProcessTree: true);
            _process.Value.Dispose();
        }
    }

    private static int[] FreePorts()
    {
        List<TcpListener> listeners =
        [
            new(IPAddress.Loopback, 0),
            new(IPAddress.Loopback, 0),
            new(IPAddress.Loopback, 0),
        ];
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    private Process Start()
    {
        var script = Path.Combine(
            Repository,
            "tests",
            "azurite",
            "node_modules",
            "azurite",
            "dist",
            "src",
            "azurite.js"
        );
        Assert.True(File.Exists(script), "Azurite is not installed. Run tests/run, which installs it.");
        var services = new[] { "blob", "queue", "table" }.SelectMany(
            (service, i) => new[] { $"--{service}Host", "127.0.0.1", $"--{service}Port", Text.Exact(_ports[i]) }
        );
        var start = new ProcessStartInfo(
            "node",
            [script, "--silent", "--inMemoryPersistence", "--skipApiVersionCheck", "--disableTelemetry", .. services]
        )
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Path.GetTempPath(),
            Environment =
            {
                ["AZURITE_ACCOUNTS"] = string.Join(
                    ';',
                    Enumerable.Range(1, Accounts).Select(number => $"account{number}:{Key}")
                ),
            },
        };
        var process = Process.Start(start)!;
        while (
            process.StandardOutput.ReadLine() is { } line && !line.Contains("Table service is successfully listening")
        ) { }

        return process;
    }
}
