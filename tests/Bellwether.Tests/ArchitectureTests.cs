using System.Xml.Linq;
using Bellwether.Cli;
using Bellwether.Models;
using Bellwether.Training;

namespace Bellwether.Tests;

public class ArchitectureTests
{
    [Theory]
    [InlineData("shared/Bellwether.Core", "")]
    [InlineData("shared/Bellwether.Formats", "Core")]
    [InlineData("shared/Bellwether.Models", "Core")]
    [InlineData("shared/Bellwether.Storage", "Core")]
    [InlineData("shared/Bellwether.Pipeline", "Formats Models Storage")]
    [InlineData("training/Bellwether.Training", "Models")]
    [InlineData("functions/Bellwether.Functions", "Pipeline")]
    [InlineData("cli", "Functions Training")]
    public void References_point_down_only(string folder, string allowed)
    {
        var project = XDocument.Load(Assert.Single(Directory.GetFiles(Path.Combine(Repository, folder), "*.csproj")));
        var references = project
            .Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value.Split('.')[^2]);

        Assert.Equal(allowed, string.Join(' ', references.Order()));
    }

    [Fact]
    public void Core_needs_nothing_but_the_runtime() =>
        Assert.All(typeof(Step).Assembly.GetReferencedAssemblies(), reference =>
            Assert.StartsWith("System", reference.Name)
        );

    [Fact]
    public void Every_model_has_a_trainer() =>
        Assert.All(ModelCatalog.All, model => Assert.Equal(model.Name, Trainers.For(model.Name).Model));

    [Fact]
    public void The_libraries_promise_no_public_types() =>
        Assert.All(
            new[]
            {
                typeof(Step),
                typeof(ModelCatalog),
                typeof(Trainers),
                typeof(CommandLine),
                typeof(Bellwether.Pipeline.Depot),
                typeof(Bellwether.Storage.Stores),
            },
            type =>
                Assert.DoesNotContain(type.Assembly.GetExportedTypes(), exported =>
                    exported.Namespace?.StartsWith("Bellwether", StringComparison.Ordinal) == true
                )
        );
}
