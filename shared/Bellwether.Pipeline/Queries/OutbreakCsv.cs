using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Writing;

namespace Bellwether.Pipeline.Queries;

internal static class OutbreakCsv
{
    public static void Write(TextWriter output, NowcastView view) =>
        WriteQuantiles(output, view.Target, view.Nowcasts.Select(row => (row.Location, row.Date, row.Quantiles)));

    public static void WriteQuantiles(
        TextWriter output,
        string target,
        IEnumerable<(string Location, DateOnly Date, Quantiles Quantiles)> periods
    )
    {
        output.Write("target,location,target_end_date,output_type,output_type_id,value\n");
        foreach (var (location, date, quantiles) in periods)
        {
            var task = $"{Csv.Cell(target)},{Csv.Cell(location)},{date.Iso()}";
            foreach (var (level, value) in Quantiles.Levels.Zip(quantiles.Values))
            {
                output.Write($"{task},quantile,{Text.Exact(level)},{Text.Exact(value)}\n");
            }
        }
    }

    public static void Write(TextWriter output, ReproductionView view)
    {
        output.Write("location,date,median,lower,upper\n");
        foreach (var (location, date, median, lower, upper) in view.Estimates)
        {
            output.Write(
                $"{Csv.Cell(location)},{date.Iso()},{Text.Exact(median)},{Text.Exact(lower)},{Text.Exact(upper)}\n"
            );
        }
    }
}
