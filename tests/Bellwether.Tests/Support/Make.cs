global using Bellwether.Core;
global using Bellwether.Core.Calendar;
global using Bellwether.Pipeline.Simulation;
global using Bellwether.Tests.Support;
global using static Bellwether.Tests.Support.Make;
using System.Text;
using Bellwether.Core.Languages;
using Bellwether.Core.Releases;
using Bellwether.Core.Signals;
using Bellwether.Formats;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Profiles;
using Bellwether.Formats.Reading;
using Bellwether.Models.Forecasting;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Planning;

namespace Bellwether.Tests.Support;

/// <summary>Short ways to write dates, series and snapshots.</summary>
internal static class Make
{
    public const double Missing = double.NaN;

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static DateOnly On(string iso) => Dates.Parse(iso, "date");

    public static Series Daily(string start, params double[] values) => new(On(start), Step.Day, values);

    public static Series Weekly(string start, params double[] values) => new(On(start), Step.Week, values);

    public static Series Monthly(string start, params double[] values) => new(On(start), Step.Month, values);

    public static SeriesRelease Released(
        string date,
        string signal,
        Series series,
        string location = "06",
        string source = Sources.Table
    ) => new(source, new(On(date)), signal, series.Step, new Dictionary<string, Series> { [location] = series });

    /// <summary>With the profile of CDC's respiratory data.</summary>
    public static History HistoryOf(params IEnumerable<Release> releases) => HistoryOf(UsRespiratory.Name, releases);

    public static History HistoryOf(string profile, IEnumerable<Release> releases) =>
        HistoryOf(new Dataset("test") { Profile = profile }, releases);

    public static History HistoryOf(Dataset dataset, IEnumerable<Release> releases)
    {
        List<Release> all = [.. releases];
        return History.Of(new(dataset, BuiltInProfiles.For(dataset), SignalGuesser.Describe(all)), all);
    }

    extension(History history)
    {
        public IReadOnlyList<Release> Releases =>
            [.. history.Tables, .. history.Streams.SelectMany(stream => stream.Releases)];
    }

    public static FileContents ReadText(string text, string name = "file.csv", ReadOptions? options = null) =>
        FileReaders.Read(
            name,
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            options ?? new(new("test"), On("2026-06-01"))
        );

    /// <summary>One file in a new dataset, with the descriptions and the profile that its reader gave.</summary>
    public static Snapshot SnapshotOf(string text, Mapping? mapping = null)
    {
        var options = new ReadOptions(new("test") { Profile = "none" }, On("2026-06-01"))
        {
            Mapping = mapping ?? Mapping.None,
        };
        var file = ReadText(text, options: options);
        var dataset = options.Dataset with { Profile = file.Profile };
        return History.Of(new(dataset, BuiltInProfiles.For(dataset), file.Signals), file.Releases).AsOf(options.Today);
    }

    public static History HistoryOfFiles(params string[] texts) =>
        HistoryOf(texts.SelectMany(text => ReadText(text).Releases));

    public static IReadOnlyDictionary<string, Series> SeriesIn(this FileContents file, string signal) =>
        file.Releases.OfType<SeriesRelease>().Single(release => release.Signal == signal).Series;

    public static Dictionary<string, string> Set(params string[] pairs) =>
        pairs.Select(pair => pair.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]);

    public static string JsonOf<T>(T value) => Encoding.UTF8.GetString(Json.Write(value));

    /// <summary>A file of the optional real data. The test is skipped where that folder is absent.</summary>
    public static string RealData(string path)
    {
        var folder = Environment.GetEnvironmentVariable("BELLWETHER_TEST_DATA")
            ?? Path.Combine(Repository, "..", "shared", "data");
        Assert.SkipUnless(Directory.Exists(folder), "The real data are not here.");
        return Path.Combine(folder, path);
    }

    public static void AssertClose(double expected, double actual, double relative, double floor = 1) =>
        Assert.True(
            Math.Abs(expected - actual) <= relative * Math.Max(floor, Math.Abs(expected)),
            $"Expected {expected} within {relative}, got {actual}."
        );

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "Serverless.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);

    public static ScenarioResult RunScenario(PreparedForecast prepared, IReadOnlyList<CovariateChange> changes) =>
        Scenarios.Run(prepared, new(changes), Language.English);
}
