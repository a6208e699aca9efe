using System.Security.Cryptography;
using Microsoft.Data.Sqlite;

namespace EpiNet.EndToEnd.Tests;

/// <summary>What the program has left on disk, read without its help.</summary>
internal static class Disk
{
    /// <summary>Of every file under a folder, through links too, by relative path.</summary>
    public static Dictionary<string, string> Hashes(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .ToDictionary(
                path => Path.GetRelativePath(folder, path),
                path => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))
            );

    public static string[] Names(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.GetFileSystemEntries(folder).Select(path => Path.GetFileName(path)).Order()]
            : [];

    /// <summary>The first column of each row.</summary>
    public static List<string> Query(string stateFolder, string statement)
    {
        using var connection = new SqliteConnection(
            $"Data Source={stateFolder}/epinet.db;Mode=ReadWrite;Pooling=false"
        );
        connection.Open();
        using var command = new SqliteCommand(statement, connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => $"{row[0]}")];
    }
}
