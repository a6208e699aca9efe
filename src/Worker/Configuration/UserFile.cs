using EpiNet.Ingest.Sources;

namespace EpiNet.Worker.Configuration;

/// <summary>Reads a file that is held in memory whole: a configuration, a scenario or a problem.</summary>
internal static class UserFile
{
    /// <param name="path">For messages, and for opening.</param>
    /// <param name="mostMebibytes">Reading stops here, also on a pipe or a device that never ends.</param>
    /// <param name="open">Opens something other than the path, such as standard input.</param>
    /// <exception cref="UsageException">It cannot be read, or is too large.</exception>
    public static byte[] Read(string path, int mostMebibytes, Func<Stream>? open = null)
    {
        try
        {
            using var input = open?.Invoke() ?? File.OpenRead(path);
            return WholeContent.Of(input, mostMebibytes << 20)
                ?? throw new UsageException($"{path}: is larger than the limit of {mostMebibytes} MiB.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(
                $"{path}: {(File.Exists(path) ? $"cannot be read: {error.Message}" : "no such file.")}"
            );
        }
    }
}
