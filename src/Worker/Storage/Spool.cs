using Microsoft.Win32.SafeHandles;

namespace EpiNet.Worker.Storage;

/// <summary>
/// Holds compressed chunks on the disk until the store takes them, since a large revision's would fill the memory.
/// </summary>
/// <param name="folder">Removed with the spool.</param>
internal sealed class Spool(Draft folder) : IDisposable
{
    private readonly SafeFileHandle file = File.OpenHandle(
        Path.Combine(folder.Root, "chunks"),
        FileMode.CreateNew,
        FileAccess.ReadWrite
    );
    private long length;

    /// <summary>Returns where the chunk is. Several threads may add at once.</summary>
    public (long Start, int Length) Add(ReadOnlySpan<byte> chunk)
    {
        var start = Interlocked.Add(ref length, chunk.Length) - chunk.Length;
        RandomAccess.Write(file, chunk, start);
        return (start, chunk.Length);
    }

    /// <summary>Each chunk is valid until the next is asked for.</summary>
    public IEnumerable<ArraySegment<byte>> Read(List<(long Start, int Length)> places)
    {
        var buffer = new byte[places.Select(place => place.Length).DefaultIfEmpty().Max()];
        foreach (var (start, size) in places)
        {
            for (var filled = 0; filled < size; )
            {
                var read = RandomAccess.Read(file, buffer.AsSpan(filled..size), start + filled);
                filled += read > 0 ? read : throw new EndOfStreamException("A spooled chunk is cut short.");
            }

            yield return new ArraySegment<byte>(buffer, 0, size);
        }
    }

    public void Dispose()
    {
        file.Dispose();
        folder.Dispose();
    }
}
