using System.Globalization;
using Bellwether.Core;

namespace Bellwether.Pipeline.Dhis2;

/// <summary>Reads totals from DHIS2's analytics, which has no pages but refuses too many rows.</summary>
internal static class Dhis2Analytics
{
    private const int MostRows = 50_000;

    // So that an address stays short.
    private const int MostPeriods = 100;

    /// <summary>The value of each item, period and unit that has one.</summary>
    public static async Task<Dictionary<(string Item, string Period, string Unit), double>> ReadAsync(
        Dhis2Client client,
        IReadOnlyList<string> items,
        IEnumerable<string> periods,
        int lowestLevel,
        int units,
        CancellationToken cancel
    )
    {
        Dictionary<(string, string, string), double> values = [];
        var levels = string.Join(';', Enumerable.Range(1, lowestLevel).Select(level => $"LEVEL-{level}"));
        foreach (var some in periods.Chunk(Math.Clamp(MostRows / (items.Count * units), 1, MostPeriods)))
        {
            var answer = await client.GetAsync(
                $"analytics?dimension=dx:{string.Join(';', items)}&dimension=pe:{string.Join(';', some)}&dimension=ou:{levels}&skipRounding=true&skipMeta=true",
                cancel
            );
            var names = answer.ItemsOf("headers").Select(header => header.TextOf("name")).ToList();
            foreach (var row in answer.ItemsOf("rows"))
            {
                if (double.TryParse(Cell("value"), CultureInfo.InvariantCulture, out var value))
                {
                    values[(Cell("dx"), Cell("pe"), Cell("ou"))] = value;
                }

                string Cell(string name) =>
                    names.Contains(name)
                        ? row[names.IndexOf(name)].ToString()
                        : throw BellwetherException.BadData(
                            $"{client.Api.Host} sent analytics with no column '{name}'."
                        );
            }
        }

        return values;
    }
}
