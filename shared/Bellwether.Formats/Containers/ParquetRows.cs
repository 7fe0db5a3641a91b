using System.Globalization;
using System.Reflection;
using Bellwether.Core.Calendar;
using Parquet;
using Parquet.Schema;

namespace Bellwether.Formats.Containers;

/// <summary>A Parquet file's flat columns, held in memory one row group at a time.</summary>
internal sealed class ParquetRows : Rows
{
    private static readonly MethodInfo ReadStructs = typeof(ParquetRows).GetMethod(
        nameof(ReadStructsAsync),
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private Func<int, string>[] _columns = [];
    private int _nextGroup;
    private int _count;
    private int _index;
    private int _row;

    public ParquetRows(string name, Stream file)
    {
        _reader = Wait(() => ParquetReader.CreateAsync(ParquetGuard.Guarded(file)));
        _fields = Decoder.Run(() => _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
        Names = [.. _fields.Select(field => field.Name)];
        var groups = _reader.Metadata?.RowGroups ?? [];
        Limits.Check(
            name,
            groups.Sum(group => Math.Clamp(group.TotalByteSize, 0, uint.MaxValue)),
            Limits.UnpackedBytes,
            "bytes once unpacked"
        );
        Limits.Check(name, groups.Sum(group => Math.Clamp(group.NumRows, 0, int.MaxValue)), Limits.Values, "rows");
    }

    public override IReadOnlyList<string> Names { get; }

    public override int Line => _row;

    public override int Width => _fields.Length;

    public override ReadOnlySpan<char> this[int column] => _columns[column](_index).AsSpan().Trim();

    public override bool MoveNext()
    {
        _row++;
        for (_index++; _index >= _count; _index = 0)
        {
            if (_nextGroup == _reader.RowGroupCount)
            {
                return false;
            }

            using var group = Decoder.Run(() => _reader.OpenRowGroupReader(_nextGroup++));
            (_count, _columns) = (
                (int)group.RowCount,
                [.. _fields.Select(field => Wait(() => ReadAsync(group, field)))]
            );
        }

        return true;
    }

    private static T Wait<T>(Func<Task<T>> read) => Decoder.Run(() => read().GetAwaiter().GetResult());

    private static async Task<Func<int, string>> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return row => texts[row] ?? "";
        }

        return field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>)
            ? _ => ""
            : await (Task<Func<int, string>>)ReadStructs.MakeGenericMethod(field.ClrType).Invoke(null, [group, field])!;
    }

    private static async Task<Func<int, string>> ReadStructsAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return row => TextOf(optional[row]);
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return row => TextOf(values[row]);
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            DateTime moment => DateOnly.FromDateTime(moment).Iso(),
            DateOnly date => date.Iso(),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
