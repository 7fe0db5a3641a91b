using static Bellwether.Tests.Functions.PublishedApp;

namespace Bellwether.Tests.Deployment;

/// <summary>What the <c>dotnet</c> commands that azd runs do with the function app's project.</summary>
public class PackageTests
{
    [Fact]
    public void Published_with_no_runtime_named_it_holds_the_native_libraries_of_Linux_alone()
    {
        var files = new DirectoryInfo(Published).GetFiles("*", SearchOption.AllDirectories);

        Assert.True(File.Exists(Path.Combine(Published, "libonnxruntime.so")));
        Assert.False(Directory.Exists(Path.Combine(Published, "runtimes")));
        Assert.InRange(files.Sum(file => file.Length) >> 20, 1, 80);
    }

    [Fact]
    public async Task Setting_up_user_secrets_leaves_the_project_as_it_is()
    {
        using var sandbox = new Sandbox();
        var project = File.ReadAllText(Path.Combine(ProjectFolder, "Bellwether.Functions.csproj"));
        var copy = sandbox.Write("Copy.csproj", project);

        var outcome = await ChildProcess.RunAsync("dotnet", ["user-secrets", "init", "--project", copy]);

        Assert.True(outcome.Exit == 0, outcome.Error);
        Assert.Equal(project, File.ReadAllText(copy));
    }
}
