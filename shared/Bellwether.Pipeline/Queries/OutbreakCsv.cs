using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Writing;

namespace Bellwether.Pipeline.Queries;

internal static class OutbreakCsv
{
    public static void Write(TextWriter output, NowcastView view)
    {
        output.Write("target,location,target_end_date,output_type,output_type_id,value\n");
        foreach (var row in view.Nowcasts)
        {
            var task = $"{Csv.Cell(view.Target)},{Csv.Cell(row.Location)},{row.Date.Iso()}";
            foreach (var (level, value) in view.Levels.Zip(row.Quantiles.Values))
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
