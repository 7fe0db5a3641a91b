using Bellwether.Core.Calendar;
using Bellwether.Core.Releases;
using Bellwether.Formats.Describing;
using Bellwether.Formats.Geography;
using Bellwether.Formats.Reading;
using Bellwether.Formats.Tables;

namespace Bellwether.Formats.Publishers;

/// <summary>
/// What Johns Hopkins' time series share: a column for each day, and rows that add up to larger places.
/// </summary>
internal sealed class JhuSeries(Table table, Intake intake)
{
    private readonly IReadOnlyList<(int Column, DateOnly Date)> _days = table.DateColumns(DateOrder.MonthFirst);
    private readonly string _signal = SignalNames.TotalOf(SignalOf(table, table.Mapping));
    private readonly Dictionary<string, double[]> _sums = [];

    /// <summary>
    /// A county's code, from a FIPS that may be written <c>1001.0</c>. "Unassigned" and "Out of" rows have none.
    /// </summary>
    public static string? CountyOf(string fips) =>
        Fips.Normalise(fips) is { Length: 5 } code && code[2..] is not ("888" or "999") ? code : null;

    public void AddRowAs(string location)
    {
        foreach (var (column, date) in _days)
        {
            intake.Add(_signal, Step.Day, location, date, table.NumberAt(column));
        }
    }

    /// <summary>
    /// Adds the current row to a place's sum. A missing cell makes that day's sum missing, not too low.
    /// </summary>
    public void SumRowInto(string location)
    {
        var sum = _sums.TryGetValue(location, out var known) ? known : _sums[location] = new double[_days.Count];
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += table.NumberAt(_days[i].Column);
        }
    }

    public void AddSums()
    {
        foreach (var (location, sum) in _sums)
        {
            for (var i = 0; i < sum.Length; i++)
            {
                intake.Add(_signal, Step.Day, location, _days[i].Date, sum[i]);
            }
        }
    }

    // Only the US deaths file has a population column.
    private static string SignalOf(Table table, Mapping mapping) =>
        Path.GetFileName(table.Name).ToLowerInvariant() switch
        {
            _ when table.Has("Population") => SignalNames.Deaths,
            var name when name.Contains("death") => SignalNames.Deaths,
            var name when name.Contains("confirmed") || name.Contains("cases") => SignalNames.Cases,
            var name when name.Contains("recovered") => SignalNames.Recovered,
            _ => mapping.Signal
                ?? throw table.FileError(
                    "JHU's cases and deaths share this header and the name says neither; "
                        + "pass --signal cases or --signal deaths"
                ),
        };
}
