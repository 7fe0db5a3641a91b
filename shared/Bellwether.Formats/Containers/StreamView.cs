namespace Bellwether.Formats.Containers;

/// <summary>A place of its own in a stream that others read too. Disposing it leaves the stream open.</summary>
internal sealed class StreamView(Stream shared) : Stream
{
    /// <summary>Whether reading at the end throws, for a reader that never needs to and would not notice.</summary>
    public bool ThrowsAtEnd { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => shared.Length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        shared.Position = Position;
        var read = shared.Read(buffer);
        Position += read;
        return ThrowsAtEnd && read == 0 && !buffer.IsEmpty ? throw new EndOfStreamException() : read;
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position =
            offset
            + origin switch
            {
                SeekOrigin.Begin => 0,
                SeekOrigin.Current => Position,
                _ => Length,
            };

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
