using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace Bellwether.Tests.Support;

/// <summary>A class's tests run in turn, so a long class that started late would leave the other cores idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest = ["DocumentationTests", "EveryModelTests", "SeirTests", "WorkerTests"];

    public IReadOnlyCollection<TCollection> OrderTestCollections<TCollection>(
        IReadOnlyCollection<TCollection> testCollections
    )
        where TCollection : ITestCollection =>
        [.. DefaultTestCollectionOrderer.Instance.OrderTestCollections(testCollections).OrderBy(RankOf)];

    private static int RankOf<TCollection>(TCollection collection)
        where TCollection : ITestCollection =>
        Longest.TakeWhile(name => !collection.TestCollectionDisplayName.Contains($".{name}")).Count();
}
