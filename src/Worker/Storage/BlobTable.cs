using System.Buffers;
using System.IO.Compression;
using System.Security.Cryptography;

namespace EpiNet.Worker.Storage;

/// <summary>
/// Bytes by their hash, once for each jurisdiction, so that no jurisdiction's writes wait for another's.
/// </summary>
internal sealed class BlobTable(Database database)
{
    public static void Add(Session session, string name, Content content)
    {
        if (
            session.Execute(
                $"INSERT INTO blobs VALUES ({name}, {content.Sha256}, {content.Length}) ON CONFLICT DO NOTHING"
            ) == 0
        )
        {
            return;
        }

        foreach (var (position, chunk) in content.Chunks.Index())
        {
            session.Execute($"INSERT INTO chunks VALUES ({name}, {content.Sha256}, {position}, {chunk})");
        }
    }

    public static void RemoveIfUnused(Session session, string name, string sha256) =>
        session.Execute(
            $"""
            DELETE FROM blobs WHERE name = {name} AND sha256 = {sha256} AND NOT
            EXISTS (SELECT 1 FROM files WHERE name = {name} AND sha256 = {sha256})
            """
        );

    /// <summary>
    /// Each piece is valid until the next is asked for. No lock is held between pieces, so a slow reader holds up
    /// nobody.
    /// </summary>
    /// <exception cref="StoreException">
    /// The bytes are not those that were stored. It is raised in place of the last piece at the latest.
    /// </exception>
    public IEnumerable<ReadOnlyMemory<byte>> Read(string name, StoredFile file)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var buffer = MemoryPool<byte>.Shared.Rent(Content.ChunkSize);
        for (long position = 0, left = file.Length; left > 0; position++)
        {
            var found = database.Read(session =>
                session.Query(
                    $"""
                    SELECT brotli FROM chunks WHERE name = {name}
                    AND sha256 = {file.Sha256} AND position = {position}
                    """,
                    row => row.GetFieldValue<byte[]>(0)
                )
            );
            if (found is not [var chunk] || !BrotliDecoder.TryDecompress(chunk, buffer.Memory.Span, out var length))
            {
                throw Damaged();
            }

            hash.AppendData(buffer.Memory.Span[..length]);
            left -= length;
            yield return left > 0 || Convert.ToHexStringLower(hash.GetHashAndReset()) == file.Sha256
                ? buffer.Memory[..length]
                : throw Damaged();
        }

        StoreException Damaged() =>
            new(
                $"The store ({database.Description}) is damaged: "
                    + $"{name}'s {file.Name} does not match its hash {file.Sha256}."
            )
            {
                IsDamage = true,
            };
    }

    public void CopyTo(string name, StoredFile file, Stream target)
    {
        foreach (var piece in Read(name, file))
        {
            target.Write(piece.Span);
        }
    }

    public byte[] Bytes(string name, StoredFile file)
    {
        var bytes = new byte[file.Length];
        CopyTo(name, file, new MemoryStream(bytes));
        return bytes;
    }
}
