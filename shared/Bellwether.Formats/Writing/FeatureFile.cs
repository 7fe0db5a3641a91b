using Bellwether.Core;
using Bellwether.Core.Calendar;
using Parquet;
using Parquet.Schema;

namespace Bellwether.Formats.Writing;

/// <param name="Numbers">NaN where one is not known.</param>
internal sealed record FeatureRow(string Location, DateOnly Date, DateOnly AsOf, bool IsRevised, double[] Numbers);

/// <param name="Names">Those of each row's numbers.</param>
internal sealed record FeatureFile(IReadOnlyList<string> Names, IReadOnlyList<FeatureRow> Rows)
{
    public void WriteCsv(TextWriter output)
    {
        output.Write($"location,date,as_of,revised,{string.Join(',', Names)}\n");
        foreach (var row in Rows)
        {
            var numbers = row.Numbers.Select(number =>
                double.IsNaN(number) ? "" : Text.Exact(Text.Significant(number, 9))
            );
            string[] keys = [Csv.Cell(row.Location), row.Date.Iso(), row.AsOf.Iso(), row.IsRevised ? "true" : "false"];
            output.Write(string.Join(',', keys.Concat(numbers)) + "\n");
        }
    }

    public async Task WriteParquetAsync(Stream output, CancellationToken cancel)
    {
        DataField[] keys =
        [
            new DataField<string>("location"),
            new DataField<DateOnly>("date"),
            new DataField<DateOnly>("as_of"),
            new DataField<bool>("revised"),
        ];
        DataField[] numbers = [.. Names.Select(name => new DataField<double?>(name))];
        await using var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema([.. keys, .. numbers]),
            output,
            cancellationToken: cancel
        );
        using var group = writer.CreateRowGroup();
        await group.WriteAsync(keys[0], [.. Rows.Select(row => row.Location)]);
        await group.WriteAsync<DateOnly>(
            keys[1],
            Rows.Select(row => row.Date).ToArray().AsMemory(),
            cancellationToken: cancel
        );
        await group.WriteAsync<DateOnly>(
            keys[2],
            Rows.Select(row => row.AsOf).ToArray().AsMemory(),
            cancellationToken: cancel
        );
        await group.WriteAsync<bool>(
            keys[3],
            Rows.Select(row => row.IsRevised).ToArray().AsMemory(),
            cancellationToken: cancel
        );
        foreach (var (i, field) in numbers.Index())
        {
            double?[] values = [.. Rows.Select(row => double.IsNaN(row.Numbers[i]) ? (double?)null : row.Numbers[i])];
            await group.WriteAsync<double>(field, values.AsMemory(), cancellationToken: cancel);
        }
    }
}
