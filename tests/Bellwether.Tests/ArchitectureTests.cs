using System.Xml.Linq;
using ArchUnitNET.Loader;
using Bellwether.Cli;
using Bellwether.Models;
using Bellwether.Storage.Backends;
using Bellwether.Training.Tasks;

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
    public void Core_needs_nothing_but_the_runtime_and_mathematics() =>
        Assert.All(typeof(Step).Assembly.GetReferencedAssemblies(), reference =>
            Assert.Matches(@"^(System|MathNet\.Numerics$)", reference.Name)
        );

    [Fact]
    public void No_folders_depend_on_each_other_in_a_circle()
    {
        var architecture = new ArchLoader()
            .LoadFilteredDirectory(AppContext.BaseDirectory, "Bellwether.*.dll")
            .LoadAssembly(typeof(CommandLine).Assembly)
            .Build();
        var uses = (
            from type in architecture.Types
            from used in type.Dependencies.Select(dependency => dependency.Target)
            where IsOurs(type) && IsOurs(used) && type.Namespace.FullName != used.Namespace.FullName
            select (From: type.Namespace.FullName, To: used.Namespace.FullName, Why: $"{type.Name} uses {used.Name}")
        )
            .Distinct()
            .ToLookup(use => use.From);

        var circular = uses.SelectMany(folder => folder).Where(use => Reaches(use.To, use.From, [])).ToList();

        Assert.True(uses.Count > 40, "The folders were not found.");
        Assert.True(circular.Count == 0, string.Join('\n', circular));

        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && uses[from].Any(use => Reaches(use.To, to, seen)));

        static bool IsOurs(ArchUnitNET.Domain.IType type) =>
            !type.IsGenericParameter && type.Namespace?.FullName.Split('.') is ["Bellwether", not "Tests", ..];
    }

    [Theory]
    [InlineData("shared/Bellwether.Core")]
    [InlineData("shared/Bellwether.Models/Baseline")]
    [InlineData("shared/Bellwether.Models/Ensemble")]
    [InlineData("shared/Bellwether.Models/Pooled")]
    [InlineData("training/Bellwether.Training/Ensemble")]
    [InlineData("training/Bellwether.Training/Pooled")]
    public void Core_and_the_general_models_name_no_country_disease_or_holiday(string folder)
    {
        var lines = Directory
            .EnumerateFiles(Path.Combine(Repository, folder), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Contains("/obj/", StringComparison.Ordinal))
            .SelectMany(File.ReadLines)
            .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal));

        Assert.All(lines, line =>
            Assert.DoesNotMatch(@"(?i)\b(flu|covid|rsv|dengue|christmas|nhsn|fips|usstates)\b|""US""", line)
        );
    }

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
                typeof(Bellwether.Pipeline.Archives),
                typeof(Stores),
            },
            type =>
                Assert.DoesNotContain(type.Assembly.GetExportedTypes(), exported =>
                    exported.Namespace?.StartsWith("Bellwether", StringComparison.Ordinal) == true
                )
        );
}
