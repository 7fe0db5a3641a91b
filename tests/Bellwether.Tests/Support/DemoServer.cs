[assembly: AssemblyFixture(typeof(DemoServer))]

namespace Bellwether.Tests.Support;

/// <summary><c>up --demo</c>, started when a test first needs it.</summary>
public sealed class DemoServer : IAsyncDisposable
{
    public const string Today = "2026-06-01";

    private readonly Sandbox _sandbox = new(Today);
    private readonly Lazy<Task<RunningUp>> _up;

    public DemoServer() => _up = new(() => RunningUp.StartAsync(_sandbox, "--demo"));

    internal Task<RunningUp> UpAsync() => _up.Value;

    /// <summary>Copies its store, for a test that changes it.</summary>
    public async Task CopyStoreAsync(string folder)
    {
        await UpAsync();
        var store = _sandbox.PathOf("store");
        foreach (var file in Directory.EnumerateFiles(store, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(store, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_up.IsValueCreated)
        {
            await (await _up.Value).DisposeAsync();
        }

        _sandbox.Dispose();
    }
}
