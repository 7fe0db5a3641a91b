using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Formats.Containers;
using Parquet;
using Parquet.Schema;

namespace Bellwether.Formats.Hubverse;

/// <summary>In order of width: a column takes the widest that any of its values needs.</summary>
internal enum HubColumnType
{
    Integer,
    Double,
    Date,
    Character,
}

/// <summary>
/// A submission as Parquet, whose columns must have the types that the hub's <c>tasks.json</c> implies.
/// </summary>
internal static class HubParquet
{
    /// <param name="rows">At least one.</param>
    public static async Task WriteAsync(
        Stream output,
        IReadOnlyList<HubRow> rows,
        HubConfig config,
        CancellationToken cancel
    )
    {
        string[] names = [.. rows[0].Task.Columns, .. HubRow.OutputColumns];
        var fields = Array.ConvertAll(names, name => FieldOf(name, config.TypeOf(name)));
        var table = rows.Select(row => row.Cells()).ToList();
        await using var writer = await ParquetWriter.CreateAsync(
            new ParquetSchema(fields),
            output,
            cancellationToken: cancel
        );
        using var group = writer.CreateRowGroup();
        foreach (var (index, field) in fields.Index())
        {
            var cells = table.ConvertAll(row => row[index] == "" ? null : row[index]);
            await (
                config.TypeOf(field.Name) switch
                {
                    HubColumnType.Integer => WriteAsync(cell => (int)HubRow.Number(cell)),
                    HubColumnType.Double => WriteAsync(HubRow.Number),
                    HubColumnType.Date => WriteAsync(cell => Dates.Parse(cell, field.Name)),
                    _ => group.WriteAsync(field, cells),
                }
            );

            Task WriteAsync<T>(Func<string, T> parse)
                where T : struct =>
                group.WriteAsync<T>(
                    field,
                    cells.Select(cell => cell is null ? (T?)null : parse(cell)).ToArray().AsMemory(),
                    cancellationToken: cancel
                );
        }
    }

    /// <summary>Refuses a file that has a column of another type.</summary>
    public static void CheckTypes(string name, Stream file, HubConfig config)
    {
        file.Position = 0;
        var schema = Decoder.Run(() => ParquetReader.ReadSchemaAsync(file).GetAwaiter().GetResult());
        if (schema.DataFields.FirstOrDefault(field => TypeOf(field) != config.TypeOf(field.Name)) is { } wrong)
        {
            throw BellwetherException.BadData(
                $"{name}: its column {wrong.Name} has the type {TypeOf(wrong).Name()}, "
                    + $"and this hub's is {config.TypeOf(wrong.Name).Name()}."
            );
        }
    }

    private static DataField FieldOf(string name, HubColumnType type) =>
        type switch
        {
            HubColumnType.Integer => new DataField<int?>(name),
            HubColumnType.Double => new DataField<double?>(name),
            HubColumnType.Date => new DataField<DateOnly?>(name),
            _ => new DataField<string>(name),
        };

    private static HubColumnType TypeOf(DataField field) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            >= TypeCode.SByte and <= TypeCode.UInt64 => HubColumnType.Integer,
            TypeCode.Single or TypeCode.Double => HubColumnType.Double,
            _ when field.ClrType == typeof(DateTime) || field.ClrType == typeof(DateOnly) => HubColumnType.Date,
            _ => HubColumnType.Character,
        };
}
