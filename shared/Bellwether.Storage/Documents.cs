using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Bellwether.Core;

namespace Bellwether.Storage;

/// <summary>
/// A key made of parts. Anything but letters, digits and hyphens is escaped, so users' text is never syntax.
/// </summary>
internal readonly struct Key(params string[] parts)
{
    private static readonly SearchValues<char> Plain = SearchValues.Create(
        "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    public string Encoded { get; } = string.Join('.', parts.Select(Escape));

    private static string Escape(string part) =>
        part.AsSpan().ContainsAnyExcept(Plain) ? string.Concat(part.Select(Escape)) : part;

    private static string Escape(char c) =>
        Plain.Contains(c) ? c.ToString() : "_" + ((int)c).ToString("x4", CultureInfo.InvariantCulture);
}

/// <summary>A row as it is stored, which takes a fraction of its document's memory.</summary>
internal sealed record Packed<T>(Func<Task<T>> UnpackAsync);

/// <summary>
/// The rows of one table as JSON documents. One too large for a row goes to a blob, and its row names the blob.
/// </summary>
internal sealed class Documents<T>(IStore store, StoreTable table)
    where T : class
{
    // Azure refuses a longer key, so nothing can be stored under one.
    private const int LongestKey = 512;

    private const int DecodedBytesKept = 1 << 17;

    // Every request reads the same few rows, and decoding them costs more than reading them. They are kept by their
    // content, so a row that has changed is never mistaken for its old self.
    private readonly BoundedCache<Decoded> _decoded = new(DecodedBytesKept, decoded => decoded.Bytes);

    public async Task<T?> GetAsync(Key partition, Key key, CancellationToken cancel) =>
        Fit(partition, key) && await store.ReadRowAsync(table, partition.Encoded, key.Encoded, cancel) is { } content
            ? await DecodeAsync(content, cancel)
            : null;

    public Task<IReadOnlyList<T>> ListAsync(Key partition, CancellationToken cancel) =>
        ListAsync(partition, new(""), int.MaxValue, cancel);

    public async Task<IReadOnlyList<T>> ListAsync(Key partition, Key from, int limit, CancellationToken cancel)
    {
        List<T> documents = [];
        foreach (var row in await ListPackedAsync(partition, from, limit, cancel))
        {
            cancel.ThrowIfCancellationRequested();
            documents.Add(await row.UnpackAsync());
        }

        return documents;
    }

    public async Task<IReadOnlyList<Packed<T>>> ListPackedAsync(
        Key partition,
        Key from,
        int limit,
        CancellationToken cancel
    )
    {
        var rows = Fit(partition, from)
            ? await store.ReadRowsAsync(table, partition.Encoded, from.Encoded, limit, cancel)
            : [];
        return [.. rows.Select(row => new Packed<T>(() => DecodeAsync(row.Content, cancel)))];
    }

    public async Task PutAsync(Key partition, Key key, T document, CancellationToken cancel) =>
        await store.WriteRowsAsync(
            table,
            partition.Encoded,
            [new(key.Encoded, await EncodeAsync(document, cancel))],
            cancel
        );

    public async Task PutAsync(Key partition, IEnumerable<T> documents, Func<T, Key> keyOf, CancellationToken cancel)
    {
        var packed = documents
            .AsParallel()
            .AsOrdered()
            .Select(document => (Key: keyOf(document), Content: Pack(document)));
        List<Row> rows = [];
        foreach (var (key, content) in packed.ToList())
        {
            rows.Add(new(key.Encoded, await FitToRowAsync(content, cancel)));
        }

        await store.WriteRowsAsync(table, partition.Encoded, rows, cancel);
    }

    /// <summary>Stores a document unless its key is taken.</summary>
    public async Task<bool> TryAddAsync(Key partition, Key key, T document, CancellationToken cancel) =>
        await store.TryAddRowAsync(
            table,
            partition.Encoded,
            new(key.Encoded, await EncodeAsync(document, cancel)),
            cancel
        );

    /// <summary>Replaces the documents of a partition for which <paramref name="change"/> gives another.</summary>
    public async Task ChangeAsync(Key partition, Func<T, T?> change, CancellationToken cancel)
    {
        foreach (var row in await store.ReadRowsAsync(table, partition.Encoded, "", int.MaxValue, cancel))
        {
            if (change(await DecodeAsync(row.Content, cancel)) is { } changed)
            {
                await store.WriteRowsAsync(
                    table,
                    partition.Encoded,
                    [new(row.Key, await EncodeAsync(changed, cancel))],
                    cancel
                );
            }
        }
    }

    public Task DeleteAsync(Key partition, IEnumerable<Key> keys, CancellationToken cancel) =>
        store.DeleteRowsAsync(table, partition.Encoded, [.. keys.Select(key => key.Encoded)], cancel);

    public async Task<T> DecodeAsync(byte[] content, CancellationToken cancel)
    {
        var what = $"A row of '{table.Name()}'";
        if (Blobs.SpilledFrom(content) is { } blob)
        {
            return Unpack(await store.ReadBlobAsync(blob, cancel) ?? throw StoredFormat.Damaged(what), what);
        }

        var digest = Text.Sha256(content);
        return (_decoded.Find(digest) ?? _decoded.Add(digest, new(Unpack(content, what), content.Length))).Document;
    }

    private static T Unpack(byte[] content, string what)
    {
        try
        {
            return Json.Read<T>(StoredFormat.Unwrap(content, what));
        }
        catch (JsonException)
        {
            throw StoredFormat.Damaged(what);
        }
    }

    private static bool Fit(Key partition, Key key) =>
        partition.Encoded.Length <= LongestKey && key.Encoded.Length <= LongestKey;

    private static byte[] Pack(T document) => StoredFormat.Wrap(Json.Write(document));

    private Task<byte[]> EncodeAsync(T document, CancellationToken cancel) => FitToRowAsync(Pack(document), cancel);

    private async Task<byte[]> FitToRowAsync(byte[] content, CancellationToken cancel)
    {
        if (content.Length <= IStore.LargestRow)
        {
            return content;
        }

        var blob = Blobs.Rows + Text.Sha256(content);
        await store.WriteBlobAsync(blob, content, cancel);
        return Encoding.ASCII.GetBytes(blob);
    }

    private sealed record Decoded(T Document, int Bytes);
}
