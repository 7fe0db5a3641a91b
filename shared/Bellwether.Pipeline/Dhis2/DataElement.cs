using System.Text.Json;
using Bellwether.Core;

namespace Bellwether.Pipeline.Dhis2;

/// <param name="DataSet">The form that it is reported on.</param>
/// <param name="IsCount">Whether it is added up, so that a report without it means none.</param>
internal sealed record DataElement(string Id, string Name, string? DataSet, string? PeriodType, bool IsCount)
{
    private const string Fields = "fields=id,name,valueType,aggregationType,dataSetElements[dataSet[id,periodType]]";

    /// <summary>Those whose id, code or name has some words.</summary>
    public static async Task<List<DataElement>> SearchAsync(
        Dhis2Client client,
        string words,
        CancellationToken cancel
    ) =>
        [
            .. (
                await client.ListAsync(
                    "dataElements",
                    $"filter=identifiable:token:{Uri.EscapeDataString(words)}&{Fields}",
                    cancel
                )
            )
                .Select(Of)
                .OrderBy(element => element.Name, StringComparer.Ordinal),
        ];

    /// <summary>The one that a user means, or a question.</summary>
    public static async Task<DataElement> FindAsync(
        Dhis2Client client,
        string words,
        string flag,
        CancellationToken cancel
    )
    {
        const int Offered = 8;
        var found = await SearchAsync(client, words, cancel);
        var exact = found.FindAll(element =>
            element.Id == words || element.Name.Equals(words, StringComparison.OrdinalIgnoreCase)
        );
        return (exact.Count > 0 ? exact : found) switch
        {
            [var only] => only,
            [] => throw new BellwetherException(
                Fault.NotFound,
                $"{client.Api.Host} has no data element like '{words}'. `bellwether dhis2 search WORD` lists them."
            ),
            var several => throw BellwetherException.BadData(
                $"{several.Count} data elements are like '{words}'. Give {flag} a whole name or an id: "
                    + $"{string.Join("; ", several.Take(Offered).Select(element => $"{element.Name} ({element.Id})"))}."
            ),
        };
    }

    public Dhis2Periods Periods() =>
        Dhis2Periods.Named(PeriodType)
        ?? throw BellwetherException.BadData(
            $"'{Name}' is {(PeriodType is null ? "in no data set" : $"reported {PeriodType}")}. Only daily, "
                + $"weekly and monthly data are forecast."
        );

    private static DataElement Of(JsonElement element)
    {
        var form = element
            .ItemsOf("dataSetElements")
            .Select(link => link.GetProperty("dataSet"))
            .OrderBy(set => (Dhis2Periods.Named(set.TextOf("periodType")) is null, set.TextOf("id")))
            .FirstOrDefault();
        var isCount =
            element.TextOf("aggregationType") is "SUM" or null
            && element.TextOf("valueType") is not ("PERCENTAGE" or "UNIT_INTERVAL");
        return new(
            element.TextOf("id")!,
            element.TextOf("name") ?? "",
            form.TextOf("id"),
            form.TextOf("periodType"),
            isCount
        );
    }
}
