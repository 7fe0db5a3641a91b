using System.Text.Json;
using Bellwether.Cli;
using Bellwether.Cli.Hosting;
using Bellwether.Cli.Printing;
using Bellwether.Functions.Http;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Fetching;
using Bellwether.Storage.Backends;
using Microsoft.Extensions.Time.Testing;

namespace Bellwether.Tests.Support;

internal sealed record Outcome(int Exit, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>
/// A folder, a store in it, a clock and an environment, in which commands run as a user would type them.
/// </summary>
internal sealed class Sandbox : IDisposable
{
    public Sandbox(string today = "2026-01-21")
    {
        Clock = new(new DateTimeOffset(On(today), new(12, 0), TimeSpan.Zero));

        // Should a test fetch CDC's sources by mistake, it meets a closed port on this machine.
        Environment = new()
        {
            [Stores.Variable] = PathOf("store"),
            ["BELLWETHER_SOCRATA_URL"] = "http://127.0.0.1:1/",
            ["BELLWETHER_EPIDATA_URL"] = "http://127.0.0.1:1/",
        };
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("bellwether-test-").FullName;

    public FakeTimeProvider Clock { get; }

    public Dictionary<string, string> Environment { get; }

    public SourceOptions Sources =>
        SourceOptions.From(Environment.GetValueOrDefault) with
        {
            RetryDelay = TimeSpan.FromMilliseconds(1),
            Retries = 2,
        };

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public Archives OpenArchives() =>
        new(Stores.Open(Environment[Stores.Variable], Environment.GetValueOrDefault), Clock);

    public Terminal TerminalOn(TextWriter output, TextWriter error) =>
        new(output, error, Environment.GetValueOrDefault, Clock);

    /// <summary>Runs a command. A word that begins with @ is a path in the sandbox.</summary>
    public async Task<Outcome> TryAsync(string command)
    {
        using StringWriter output = new(),
            error = new();
        string[] words =
        [
            .. command
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word is ['@', .. var name] ? PathOf(name) : word),
        ];
        return new(
            await CommandLine.RunAsync(words, TerminalOn(output, error), Cancel),
            output.ToString(),
            error.ToString()
        );
    }

    /// <summary>Runs a command that must succeed.</summary>
    public async Task<Outcome> RunAsync(string command)
    {
        var outcome = await TryAsync(command);
        Assert.True(outcome.Exit == 0, $"`{command}` exited with {outcome.Exit}: {outcome.Error}");
        return outcome;
    }

    public Task<Outcome> IngestAsync(string dataset, string csv, string flags = "")
    {
        var name = $"{Text.Digest(csv)}.csv";
        Write(name, csv);
        return RunAsync($"ingest {dataset} @{name} {flags}");
    }

    public async Task<Served> ServeAsync(string? key = null)
    {
        var archives = OpenArchives();
        return new(
            archives,
            await LocalHost.StartAsync(
                archives,
                Sources,
                Binding.Of(null, 0, key).With(Editors.From(Environment.GetValueOrDefault), makesKey: false),
                TerminalOn(TextWriter.Null, TextWriter.Null),
                Cancel
            )
        );
    }

    /// <summary>Every file of the store, with a digest of its bytes.</summary>
    public string[] StoreFiles() =>
        !Directory.Exists(PathOf("store"))
            ? []
            :
            [
                .. Directory
                    .EnumerateFiles(PathOf("store"), "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(file => $"{file} {Text.Sha256(File.ReadAllBytes(file))}"),
            ];

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
