using System.Globalization;
using Parquet;
using Parquet.Serialization;

namespace Bellwether.Formats.Tables;

/// <summary>A Parquet file of flat columns, held in memory one row group at a time.</summary>
internal sealed class ParquetTable : Table
{
    private readonly Stream _file;
    private readonly int _groups;
    private IList<Dictionary<string, object>> _rows = [];
    private int _nextGroup;
    private int _index;
    private int _row;

    public ParquetTable(string name, Stream file)
        : base(name)
    {
        _file = file;
        (Header, _groups) = Wait(async () =>
        {
            await using var reader = await ParquetReader.CreateAsync(file);
            return (reader.Schema.DataFields.Select(column => column.Name).ToList(), reader.RowGroupCount);
        });
    }

    public override IReadOnlyList<string> Header { get; }

    public override int Line => _row;

    public override ReadOnlySpan<char> this[int column] =>
        _rows[_index].GetValueOrDefault(Header[column]) switch
        {
            DateTime moment => moment.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            var cell => Convert.ToString(cell, CultureInfo.InvariantCulture).AsSpan().Trim(),
        };

    protected override bool MoveNext()
    {
        _row++;
        for (_index++; _index >= _rows.Count; _index = 0)
        {
            if (_nextGroup == _groups)
            {
                return false;
            }

            _rows = Wait(() => ParquetSerializer.DeserializeUntypedAsync(_file, rowGroupIndex: _nextGroup++)).Data;
        }

        return true;
    }

    // The library has only asynchronous calls, and reports a damaged file with whatever exception its decoder meets.
    private static T Wait<T>(Func<Task<T>> read)
    {
        try
        {
            return read().GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw new InvalidDataException(fault.Message, fault);
        }
    }
}
