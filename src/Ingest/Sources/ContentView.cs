namespace EpiNet.Ingest.Sources;

/// <summary>
/// A reader's own position in a stream that others read too, with some bytes after its end. Disposing of it leaves that
/// stream open.
/// </summary>
internal sealed class ContentView(Stream content, long length, byte[] suffix) : Stream
{
    /// <summary>Where in that stream its bytes begin.</summary>
    public long Start { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length + suffix.Length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int read;
        if (Position >= length)
        {
            var rest = suffix.AsSpan((int)Math.Min(Position - length, suffix.Length));
            rest[..(read = Math.Min(rest.Length, buffer.Length))].CopyTo(buffer);
        }
        else
        {
            lock (content)
            {
                content.Position = Start + Position;
                read = content.Read(buffer[..(int)Math.Min(buffer.Length, length - Position)]);
            }
        }

        Position += read;
        return read;
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        var target =
            offset
            + (
                origin == SeekOrigin.Begin ? 0
                : origin == SeekOrigin.Current ? Position
                : Length
            );
        return target >= 0 ? Position = target : throw new IOException("A seek before the start.");
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
