using System.Runtime.Versioning;

namespace Bellwether.Tests.Deployment;

/// <summary>
/// The deploy hook, with scripts in place of az, azd, docker and dotnet that note how they were called.
/// </summary>
[UnsupportedOSPlatform("windows")]
public sealed class RetrainingHookTests : IDisposable
{
    private const string SetImage = "azd env set BELLWETHER_TRAINER_IMAGE bw1.registry.invalid/bellwether:";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task The_image_is_built_in_azds_subscription_and_then_the_job_is_provisioned()
    {
        var outcome = await RunAsync();

        Assert.Equal((0, ""), (outcome.Exit, outcome.Error));
        Assert.StartsWith("az acr build --subscription chosen --registry bw1 ", Assert.Single(CallsOf("az")));
        Assert.StartsWith(SetImage, CallsOf("azd")[0]);
        Assert.Equal("azd provision --no-prompt", CallsOf("azd")[1]);
        Assert.Empty(CallsOf("docker"));
    }

    [Fact]
    public async Task Where_registry_tasks_are_refused_Docker_builds_the_image()
    {
        var outcome = await RunAsync("az acr build");

        Assert.Equal(0, outcome.Exit);
        Assert.Equal("az acr login --subscription chosen --name bw1", CallsOf("az")[^1]);
        Assert.StartsWith("docker push bw1.registry.invalid/bellwether:", CallsOf("docker")[^1]);
        Assert.StartsWith(SetImage, CallsOf("azd")[0]);
    }

    [Theory]
    [InlineData("docker info")]
    [InlineData("docker build")]
    [InlineData("docker push")]
    public async Task With_no_way_to_build_it_the_deployment_stands_and_the_next_step_is_given(string failing)
    {
        var outcome = await RunAsync("az acr build", failing);

        Assert.Equal(0, outcome.Exit);
        Assert.Contains("azd hooks run postdeploy", outcome.Error);
        Assert.Empty(CallsOf("azd"));
    }

    private List<string> CallsOf(string program) =>
        [.. File.ReadLines(_sandbox.PathOf("calls")).Where(call => call.Split(' ')[0] == program)];

    private Task<Outcome> RunAsync(params string[] failing)
    {
        var refusals = string.Concat(failing.Select(call => $"'{call}'*) exit 1;; "));
        foreach (var program in new[] { "az", "azd", "docker", "dotnet" })
        {
            var script = $"""
                #!/bin/sh
                echo "{program} $*" >>'{_sandbox.PathOf("calls")}'
                case "{program} $*" in {refusals}esac
                """;
            File.SetUnixFileMode(_sandbox.Write(program, script), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return ChildProcess.RunAsync(
            "sh",
            [Path.Combine(Repository, "infra", "retraining", "deploy.sh")],
            new()
            {
                ["PATH"] = $"{_sandbox.Folder}:/usr/bin:/bin",
                ["AZURE_SUBSCRIPTION_ID"] = "chosen",
                ["BELLWETHER_REGISTRY"] = "bw1.registry.invalid",
            }
        );
    }
}
