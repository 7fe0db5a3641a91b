using System.Globalization;
using System.Text.Json;
using Bellwether.Training.Prior.Simulation;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Tests.Support;

/// <summary>
/// A DHIS2 server as its documentation describes one, with invented monthly data for a country of three districts.
/// </summary>
internal sealed class FakeDhis2 : IAsyncDisposable
{
    public const string Token = "d2p_a-token-for-tests";

    private const string Root = "Root0000001";

    private static readonly string[] Districts = ["District001", "District002", "District003"];

    private static readonly (string Id, string Name, string Periods)[] Elements =
    [
        ("Malaria0001", "Malaria confirmed", "Monthly"),
        ("Forecast001", "Malaria forecast", "Monthly"),
        ("Alert000001", "Malaria alert", "Monthly"),
        ("People00001", "Population", "Yearly"),
    ];

    public FakeDhis2(Sandbox sandbox)
    {
        Server = new(AnswerAsync);
        (sandbox.Environment["BELLWETHER_DHIS2_URL"], sandbox.Environment["BELLWETHER_DHIS2_TOKEN"]) = (
            $"{Server.Address}hmis",
            Token
        );
    }

    public Loopback Server { get; }

    public string Calendar { get; set; } = "iso8601";

    public bool HasTokenExpired { get; set; }

    /// <summary>By district and period, where they are not the usual.</summary>
    public Dictionary<(string, string), (int Cases, int Reports)> Returns { get; } = [];

    public List<string> Stored { get; } = [];

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    // Pages of two, whatever is asked for.
    private static Dictionary<string, object> Page(HttpRequest request, string kind, IEnumerable<object> items)
    {
        var (pages, page) = (items.Chunk(2).ToList(), int.Parse(request.Query["page"]!, CultureInfo.InvariantCulture));
        return new()
        {
            ["pager"] = new { page, pageCount = pages.Count },
            [kind] = pages.ElementAtOrDefault(page - 1) ?? [],
        };
    }

    private static object Outline(string id, int x) =>
        new
        {
            type = "Feature",
            id,
            properties = new { level = "2" },
            geometry = new
            {
                type = "Polygon",
                coordinates = new int[][][]
                {
                    [
                        [x, 0],
                        [x + 1, 0],
                        [x + 1, 1],
                        [x, 1],
                        [x, 0],
                    ],
                },
            },
        };

    private async Task AnswerAsync(HttpContext context)
    {
        var request = context.Request;
        var isLetIn = !HasTokenExpired && request.Headers.Authorization == $"ApiToken {Token}";
        context.Response.StatusCode = isLetIn ? 200 : 401;
        var words = request.Query["filter"].ToString().Split(':')[^1];
        object answer = !isLetIn
            ? new
            {
                httpStatusCode = 401,
                status = "ERROR",
                message = "The API token does not exists.",
            }
            : request.Path.Value switch
            {
                "/hmis/api/system/info" => new { version = "2.42.1", calendar = Calendar },
                "/hmis/api/dataElements" => Page(
                    request,
                    "dataElements",
                    from element in Elements
                    where element.Id == words || element.Name.Contains(words, StringComparison.OrdinalIgnoreCase)
                    select new
                    {
                        id = element.Id,
                        name = element.Name,
                        aggregationType = "SUM",
                        dataSetElements = new[]
                        {
                            new { dataSet = new { id = "Form0000001", periodType = element.Periods } },
                        },
                    }
                ),
                "/hmis/api/organisationUnits" => Page(
                    request,
                    "organisationUnits",
                    [
                        new
                        {
                            id = Root,
                            name = "Freedonia",
                            level = 1,
                        },
                        .. Districts.Select(id => new
                        {
                            id,
                            name = $"Lake {id[^1]}",
                            level = 2,
                            parent = new { id = Root },
                        }),
                    ]
                ),
                "/hmis/api/organisationUnits.geojson" => new
                {
                    type = "FeatureCollection",
                    features = Districts.Select(Outline),
                },
                "/hmis/api/analytics" => Analytics([
                    .. request.Query["dimension"].Select(dimension => dimension![3..].Split(';')),
                ]),
                _ => await ImportAsync(context),
            };
        await context.Response.WriteAsJsonAsync(answer, Cancel);
    }

    // A zero has no row. The columns are not in the order that was asked for.
    private object Analytics(string[][] dimensions)
    {
        var rows =
            from item in dimensions[0]
            from period in dimensions[1]
            from unit in Districts.Append(Root)
            let value = (unit == Root ? Districts : [unit]).Sum(district => ValueOf(item, period, district))
            where value > 0
            select new[] { unit, item, period, $"{value}" };
        return new { headers = "ou dx pe value".Split(' ').Select(name => new { name }), rows };
    }

    private int ValueOf(string item, string period, string district)
    {
        var number = int.Parse(period, CultureInfo.InvariantCulture);
        var (cases, reports) = Returns.GetValueOrDefault(
            (district, period),
            (40 + 5 * Math.Abs(number % 100 - 6) + number / 100 % 3 + district[^1] % 4, 10)
        );
        return item switch
        {
            "People00001" => number == 2025 ? 50_000 : 0,
            "Malaria0001" => cases,
            "Form0000001.ACTUAL_REPORTS" => reports,
            _ => 10,
        };
    }

    // Periods after March 2026 are not open. Any conflict gives 409, though the other values are stored.
    private async Task<object> ImportAsync(HttpContext context)
    {
        var values = (await context.Request.ReadFromJsonAsync<JsonElement>(Cancel)).ItemsAt("dataValues");
        var isOpen = values
            .Index()
            .ToLookup(value => string.CompareOrdinal(value.Item.TextAt("period"), "202603") <= 0);
        Stored.AddRange(
            context.Request.Query["dryRun"] == "true"
                ? []
                : isOpen[true]
                    .Select(value => string.Join(' ', value.Item.EnumerateObject().Select(part => part.Value)))
        );
        context.Response.StatusCode = isOpen[false].Any() ? 409 : 200;
        var conflicts = isOpen[false]
            .Select(value => new
            {
                value = "Period is after latest open future period",
                errorCode = "E7641",
                indexes = new[] { value.Index },
            });
        return new
        {
            status = "WARNING",
            response = new
            {
                status = "WARNING",
                importCount = new { imported = isOpen[true].Count() },
                conflicts,
            },
        };
    }
}
