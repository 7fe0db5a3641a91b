namespace Bellwether.Tests.Functions;

/// <summary>The function app as <c>tests/run</c> publishes it, which is as azd does.</summary>
internal static class PublishedApp
{
    public static string ProjectFolder { get; } = Path.Combine(Repository, "functions", "Bellwether.Functions");

    public static string Published { get; } = Path.Combine(ProjectFolder, "bin", "published");

    /// <summary>What the host sends a timer function that is on time.</summary>
    public static object OnTime { get; } = new { json = """{"IsPastDue":false}""" };
}
