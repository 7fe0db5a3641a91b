using System.Text.Json;
using Bellwether.Core.Places;
using Bellwether.Core.Releases;
using Bellwether.Pipeline.Maps;

namespace Bellwether.Tests.Reports;

public sealed class MapTests : IDisposable
{
    private const string Anticlockwise = "[[0,0],[2,0],[2,1],[0,1],[0,0]]";
    private const string Clockwise = "[[2,0],[2,1],[4,1],[4,0],[2,0]]";

    private readonly Sandbox _sandbox = new("2026-01-21");

    public void Dispose() => _sandbox.Dispose();

    public static string Collection(params (string Name, string Ring)[] features) =>
        """{"type":"FeatureCollection","features":["""
        + string.Join(
            ',',
            features.Select(
                (feature, row) =>
                    $$$"""{"type":"Feature","properties":{"row":{{{row}}},"name":"{{{feature.Name}}}"},"""
                    + $$$""" "geometry":{"type":"Polygon","coordinates":[{{{feature.Ring}}}]}}"""
            )
        )
        + "]}";

    [Fact]
    public async Task Outlines_of_either_winding_are_matched_by_name_and_the_rest_are_named()
    {
        await SeriesAsync("North", "South-East", "West");
        var ingest = await _sandbox.IngestAsync(
            "d",
            Collection(("NORTH", Anticlockwise), ("South East", Clockwise), ("Atlantis", Clockwise))
        );
        var shapes = await ShapesAsync();

        Assert.Contains("Locations with no outline: West.", ingest.Output);
        Assert.Contains("match no location's code or name: Atlantis.", ingest.Output);
        Assert.Equal(["North", "South-East"], shapes.ItemsAt("features").Select(feature => feature.TextAt("id")));
        Assert.All(shapes.ItemsAt("features"), feature =>
            Assert.Equal(
                2,
                Outline.AreaOf([
                    .. feature
                        .ItemsAt("geometry.coordinates.0.0")
                        .SelectMany(point => point.EnumerateArray())
                        .Select(value => value.GetDouble()),
                ])
            )
        );
    }

    [Fact]
    public async Task As_GeoJSON_the_states_are_in_degrees_wound_anticlockwise_and_within_the_date_line()
    {
        await _sandbox.IngestAsync(
            "d",
            "fips,date,cases\n02,2026-01-17,1\n08,2026-01-17,2\n",
            "--step week --places us"
        );
        await using var api = await _sandbox.ServeAsync();

        using var answer = await api.Http.GetAsync("datasets/d/shapes?format=geojson", Cancel);
        var rings = JsonElement
            .Parse(await answer.Content.ReadAsStringAsync(Cancel))
            .ItemsAt("features")
            .SelectMany(
                feature => feature.ItemsAt("geometry.coordinates"),
                (feature, polygon) => (State: feature.TextAt("id"), Points: polygon[0].Deserialize<double[][]>()!)
            )
            .ToList();

        Assert.Equal("application/geo+json", answer.Content.Headers.ContentType!.MediaType);
        Assert.All(rings, ring => Assert.True(Outline.AreaOf([.. ring.Points.SelectMany(point => point)]) >= 0));
        Assert.All(rings.SelectMany(ring => ring.Points), point => Assert.InRange(point[0], -180, 180));
        Assert.Equal(41, rings.Single(ring => ring.State == "08").Points.Max(point => point[1]), 0.05);
        Assert.True((await ShapesAsync()).At("projected").GetBoolean());
    }

    [Fact]
    public async Task A_later_file_replaces_an_outline()
    {
        await SeriesAsync("North");
        await _sandbox.IngestAsync("d", Collection(("North", Anticlockwise)));
        await _sandbox.IngestAsync("d", Collection(("North", Clockwise)), "--supersede");

        Assert.Equal(2, (await ShapesAsync()).NumberAt("features.0.geometry.coordinates.0.0.0.0"));
    }

    [Theory]
    [InlineData(
        "[[500000,0],[500100,0],[500100,90],[500000,0]]",
        "feature 1 has a point that is no longitude and latitude"
    )]
    [InlineData("[[0,0],[1,1]]", "feature 1 has a ring of fewer than three points")]
    [InlineData("[[0,0],[1],[1,1]]", "feature 1 is not as GeoJSON requires")]
    [InlineData("[[0,0],", "line 1: it is not valid JSON")]
    public void A_bad_outline_is_refused_with_its_place(string ring, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BellwetherException>(() => ReadText(Collection(("A", ring)), "map.geojson")).Message
        );

    [Fact]
    public void A_detailed_outline_is_simplified_and_keeps_its_area()
    {
        var points = Enumerable
            .Range(0, 150_000)
            .Select(i => Math.Tau * i / 150_000)
            .Select(angle => $"[{Text.Exact(Math.Cos(angle))},{Text.Exact(Math.Sin(angle))}]");
        var ring = ((OutlinesRelease)ReadText(Collection(("A", $"[{string.Join(',', points)}]"))).Releases[0])
            .Outlines[0]
            .Polygons[0][0];

        Assert.InRange(ring.Length / 2, 20, 500);
        Assert.Equal(Math.PI, Outline.AreaOf(ring), 0.01);
    }

    [Theory]
    [InlineData("FR DE MT Spain", 4)]
    [InlineData("PA MT AL RJ SP", 0)]
    public async Task Countries_are_built_in_but_provinces_are_not_taken_for_them(string codes, int drawn)
    {
        await SeriesAsync(codes.Split(' '));

        Assert.Equal(drawn, (await ShapesAsync()).ItemsAt("features").Length);
    }

    [Fact]
    public void A_map_across_the_date_line_stays_in_one_piece()
    {
        Dictionary<string, Outline> islands = new()
        {
            ["west"] = new(
                [],
                [
                    [
                        [178, 0, 180, 0, 180, 1, 178, 1, 178, 0],
                    ],
                ]
            ),
            ["east"] = new(
                [],
                [
                    [
                        [-180, 0, -178, 0, -178, 1, -180, 1, -180, 0],
                    ],
                ]
            ),
        };

        Assert.Equal([450, 150], Drawing.Of(new(islands, false, null, [])).Shapes.Select(shape => shape.X));
    }

    private Task<Support.Outcome> SeriesAsync(params string[] codes) =>
        _sandbox.IngestAsync(
            "d",
            "location,date,cases\n"
                + string.Concat(codes.Select(code => $"{code},2026-01-10,5\n{code},2026-01-17,7\n")),
            "--places own"
        );

    private async Task<JsonElement> ShapesAsync()
    {
        await using var served = await _sandbox.ServeAsync();
        return JsonDocument.Parse(await served.Http.GetStringAsync("/api/v1/datasets/d/shapes", Cancel)).RootElement;
    }
}
