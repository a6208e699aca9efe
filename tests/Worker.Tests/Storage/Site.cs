using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Running;
using EpiNet.Worker.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EpiNet.Worker.Tests.Storage;

/// <summary>The small outbreak with a store, an output folder and a clock.</summary>
internal sealed class Site : IDisposable
{
    public Site(string? database = null)
    {
        Store = Store.At(Folder["state"], database);
        SmallOutbreak.Write(Folder);
    }

    /// <summary>Of the feed's forty days.</summary>
    public static DateOnly LastDay { get; } = new(2021, 2, 9);

    public Scratch Folder { get; } = new();

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2021, 6, 1, 6, 0, 0, TimeSpan.Zero));

    public Store Store { get; }

    public IEnumerable<string> Keys =>
        Store.Revisions.Of("small").Where(revision => !revision.Expired).Select(revision => revision.Key.ToString());

    public static Dictionary<string, string> Hashes(string folder) =>
        Draft
            .FilesIn(folder)
            .ToDictionary(
                name => name,
                name =>
                    Convert.ToHexStringLower(
                        System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(Path.Combine(folder, name)))
                    )
            );

    public async Task<Published> RunAsync(DateOnly? asOf = null, Store? store = null, string output = "out")
    {
        Time.Advance(TimeSpan.FromSeconds(1));
        using var sources = new SourceAccess(Time, NullLogger<SourceAccess>.Instance);
        using var runner = new CycleRunner(sources, store ?? Store, Folder[output], Time, NullLogger.Instance);
        return await runner.RunAsync(ConfigurationFile.Load(Folder["small.yaml"]), asOf, default);
    }

    public async Task<Replayed> ReplayAsync(string key, string output = "replayed", Store? store = null)
    {
        var inputs = (await (store ?? Store).Snapshots.LoadAsync("small", key, default))!;
        using var sources = inputs.Sources;
        return Replay.Run(
            (store ?? Store).Revisions.Of("small").Single(revision => revision.Key.ToString() == key),
            inputs,
            new OutputFolder(Folder[output], "small")
        );
    }

    public long Count(string table) =>
        Store.Database.Read(session =>
            session.Number(
                System.Runtime.CompilerServices.FormattableStringFactory.Create($"SELECT count(*) FROM {table}")
            )
        );

    public void Dispose()
    {
        Store.Dispose();
        Folder.Dispose();
    }
}
